"""Reports: single HTML files that need no network. The templates escape all text."""

import base64
import io
import re
from pathlib import Path
from typing import Any

import tomli_w
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape
from PIL import Image

from ..analysis.results import RunResult
from ..analysis.results.document import Document
from ..analysis.results.encoding import printable, tidy, to_plain
from ..analysis.results.pattern import Pattern
from ..case import Case
from ..io.storage.draft import write_text
from ..io.storage.folder import REPORT
from .plots import pattern_plots
from .plots.figures import Sheet
from .tables import (
    body_text,
    duty_text,
    findings,
    geometry_text,
    labels,
    rating_text,
    safety_text,
    teeth_text,
    text,
    verdict_text,
)

# The templates call these by their names
_MODULES = (
    *(body_text, duty_text, findings, geometry_text, labels),
    *(rating_text, safety_text, teeth_text, text, verdict_text),
)


def write_report(folder: Path, template: str, document: Document, **content: Any) -> None:
    """Fill a template, which sees the `document`, the `content` and the modules of tables."""
    environment = Environment(
        loader=PackageLoader("fempipe.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "data": _data_url,
        "toml": _case_as_toml,
        "halves": _halves,
        "line": printable,
    }
    environment.filters |= {"prose": _prose}
    environment.globals |= {module.__name__.rpartition(".")[2]: module for module in _MODULES}
    page = environment.get_template(template).render(document=document, **content)
    write_text(folder / REPORT, page)


def slider(result: RunResult, pattern: Pattern, sheet: Sheet | None = None) -> dict[str, Any]:
    """What the templates need for a contact pattern. It opens at the largest pressure."""
    sheet = sheet or pattern_plots.pattern_sheet(result, pattern)
    angles = [frame.pinion_angle_deg for frame in pattern.frames]
    peaks = result.stress.peaks
    peak = (peaks.flank_pressure or peaks.contact_pressure).pinion_angle_deg
    rows = [
        min(result.cycle, key=lambda row: abs(row.pinion_angle_deg - angle)) for angle in angles
    ]
    return {
        "start": min(range(len(angles)), key=lambda index: abs(angles[index] - peak)),
        "captions": [text.position_caption(row) for row in rows],
        "gears": [
            {
                "image": sheet.chart(name),
                "axes": pattern_plots.axes_box(sheet, gear),
                "frames": pattern_plots.frame_shapes(sheet, result, pattern, gear),
            }
            for gear, name in enumerate(sheet.cells)
        ],
    }


def _data_url(image: Image.Image) -> str:
    """Lossless WebP is half the size of PNG for these charts."""
    image.save(buffer := io.BytesIO(), "WEBP", lossless=True, method=1, quality=0)
    return f"data:image/webp;base64,{base64.b64encode(buffer.getvalue()).decode()}"


def _halves(picture: bytes) -> list[Image.Image]:
    """A gear each, so that a narrow screen can stack them."""
    try:
        image = Image.open(io.BytesIO(picture), formats=["PNG"]).convert("RGB")
    except (OSError, Image.DecompressionBombError):
        return []
    half = image.width // 2
    return [image.crop((left, 0, left + half, image.height)) for left in (0, half)]


def _case_as_toml(case: Case) -> str:
    tables = {key: value for key, value in to_plain(case).items() if key != "origin"}
    return tomli_w.dumps(tidy(tables))


def _prose(message: str) -> Markup:
    """A message, escaped, with what stands between backticks set as code."""
    return Markup(re.sub("`([^`]*)`", r"<code>\1</code>", str(escape(printable(message)))))
