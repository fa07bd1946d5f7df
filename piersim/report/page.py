"""report.html: one page that needs no other file and no network."""

import base64
from collections.abc import Sequence
from importlib import resources
from pathlib import Path
from typing import Any

from jinja2 import Environment, StrictUndefined
from pandas.api.types import is_float_dtype, is_integer_dtype

from piersim.campaign.results import Results
from piersim.report.blocks import Block, Exhibit, Listing, Section, text_of

# With these limits the page stays under 20 MB however large the campaign is.
IMAGE_BYTES = 10_000_000
MOST_ROWS = 600
_OPEN_ROWS = 24


def render(results: Results, sections: Sequence[Section], folder: Path, stamp: str) -> str:
    """The page, with the figures that have been written into `folder`."""
    images = _images(
        [block for section in sections for block in section.blocks if isinstance(block, Exhibit)], folder
    )

    def shown(block: Block) -> dict[str, Any]:
        if isinstance(block, Exhibit):
            return {
                "kind": "figure",
                "caption": block.caption,
                "stem": block.stem,
                **images.get(block.stem, {"image": ""}),
            }
        return _table(block) if isinstance(block, Listing) else {"kind": "text", "text": block}

    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string(resources.files(__package__).joinpath("page.html").read_text("utf-8"))
    return template.render(
        title=results.name,
        stamp=stamp,
        counts={
            "Piers": len(results.piers),
            "Records": len(results.description["records"]),
            "Time histories": len(results.runs),
        },
        cautions=results.cautions(),
        sections=[(section.title, [shown(block) for block in section.blocks]) for section in sections],
    )


def _images(exhibits: Sequence[Exhibit], folder: Path) -> dict[str, dict[str, Any]]:
    """As many figures as there is room for, the first page of each before the second of any."""
    images, room = {}, IMAGE_BYTES
    for exhibit in sorted(exhibits, key=lambda exhibit: exhibit.page):
        file = folder / f"{exhibit.stem}.png"
        if file.stat().st_size <= room:
            image = file.read_bytes()
            room -= len(image)
            pixels = int.from_bytes(image[16:20])  # a PNG's width
            images[exhibit.stem] = {"image": base64.b64encode(image).decode(), "width": round(0.62 * pixels)}
    return images


def _table(listing: Listing) -> dict[str, Any]:
    data = listing.data[list(listing.headings)]
    data = data.loc[:, (data != "").any()]
    return {
        "kind": "table",
        "caption": listing.caption,
        "file": listing.file,
        "headings": [listing.headings[column] for column in data],
        "numeric": [is_float_dtype(dtype) or is_integer_dtype(dtype) for dtype in data.dtypes],
        "rows": [[text_of(cell) for cell in row] for row in data.head(MOST_ROWS).astype(object).to_numpy()],
        "left_out": max(0, len(data) - MOST_ROWS),
        "open": len(data) <= _OPEN_ROWS or listing.unfolded,
    }
