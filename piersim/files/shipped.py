"""The pier and study files that ship with piersim."""

import shutil
from pathlib import Path

from piersim.errors import InputError


def models_folder() -> Path:
    """Where the shipped files are: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "models" if (package / "models").is_dir() else package.parent / "models"


def examples(folder: str | Path) -> list[Path]:
    """Copy the shipped files into `folder`. Refuses, copying nothing, if that would replace other content."""
    folder = Path(folder)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; give a folder")
    copies = {source: folder / source.name for source in sorted(models_folder().iterdir())}
    for source, copy in copies.items():
        if copy.exists() and (not copy.is_file() or copy.read_bytes() != source.read_bytes()):
            raise InputError(f"{copy} exists and differs from the example; move it, or give another folder")
    folder.mkdir(parents=True, exist_ok=True)
    for source, copy in copies.items():
        if not copy.exists():
            shutil.copyfile(source, copy)
    return list(copies.values())
