"""The list of the files that piersim wrote into a folder."""

import hashlib
from pathlib import Path

from piersim.errors import InputError

MANIFEST = ".piersim-files"


class Manifest:
    """A line for each name and content ever written.

    It only grows, so two commands can share a folder without a lock, and a torn line harms no other.
    """

    def __init__(self, folder: Path) -> None:
        self._path = folder / MANIFEST

    def lists(self, name: str, file: Path) -> bool:
        """Whether piersim wrote what `file` now holds, under this name."""
        with file.open("rb") as content:
            return _entry(name, hashlib.file_digest(content, "sha256").hexdigest()) in self._entries()

    def add(self, name: str, content: bytes) -> None:
        """Record that `content` is about to be written as `name`."""
        entry = _entry(name, hashlib.sha256(content).hexdigest())
        if entry not in self._entries():
            with self._path.open("ab") as file:
                file.write(b"\n" + entry)

    def _entries(self) -> list[bytes]:
        if self._path.is_symlink() or self._path.is_dir():
            raise InputError(f"{self._path} should be piersim's list of its own files; remove it")
        return self._path.read_bytes().splitlines() if self._path.exists() else []


def _entry(name: str, digest: str) -> bytes:
    return f"{digest}  {name}".encode()
