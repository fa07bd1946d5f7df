"""Writing tables and figures into a result folder."""

from pathlib import Path
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class OutputFolder:
    """A folder that results are written into. Names are relative to it and may hold subfolders."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path)

    def __enter__(self) -> Self:
        self.path.mkdir(parents=True, exist_ok=True)
        return self

    def __exit__(self, *_: object) -> None:
        pass

    def write_bytes(self, name: str, content: bytes) -> Path:
        target = self.path / name
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(content)
        return target

    def write_text(self, name: str, text: str) -> Path:
        return self.write_bytes(name, text.encode())

    def write_csv(self, name: str, frame: "pd.DataFrame") -> Path:
        return self.write_text(name, frame.to_csv(index=False, lineterminator="\n"))

    def write_figure(self, stem: str, figure: "Figure") -> Path:
        """Write STEM.png and STEM.pdf, and return the path of the first."""
        from io import BytesIO

        for kind in ("pdf", "png"):
            image = BytesIO()
            figure.savefig(image, format=kind, dpi=150)
            path = self.write_bytes(f"{stem}.{kind}", image.getvalue())
        return path
