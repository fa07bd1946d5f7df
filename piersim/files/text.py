"""Bytes on disk to text."""

from pathlib import Path

from piersim.errors import InputError


def read_text(path: str | Path, *, max_bytes: int) -> str:
    """The text of a user's file, with "\\n" line ends."""
    try:
        if Path(path).stat().st_size > max_bytes:
            raise InputError(f"{path}: larger than the limit of {max_bytes:,} bytes")
        return Path(path).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeDecodeError) as error:
        raise InputError(f"{path}: cannot be read: {error}") from None
