"""A graph as a Matplotlib figure, or as the bytes of a file that are the same on every run."""

import io
import logging
import re
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

from rocstata import limits
from rocstata.errors import StataError
from rocstata.graphs.description import Picture
from rocstata.graphs.library import import_matplotlib

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from rocstata.graphs.painting.page import Page

Note = Callable[[str], object]

# No file says when it was made, or by which release of Matplotlib.
_METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": "rocstata"},
    "pdf": {"Creator": "rocstata", "Producer": "Matplotlib", "CreationDate": None},
    "svg": {"Creator": "rocstata", "Date": None},
    "eps": {"Creator": "rocstata"},
}
# By extension.
FORMATS = {name: name for name in _METADATA} | {"tif": "tiff", "tiff": "tiff", "jpg": "jpeg", "jpeg": "jpeg"}
PIXEL_FORMATS = ("png", "tiff", "jpeg")
_SETTINGS: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "text.parse_math": False,
    "text.hinting": "no_hinting",  # so that text is as wide in every format as it was measured
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "svg.hashsalt": "rocstata",
    "agg.path.chunksize": 10_000,
}
_PRINT_DPI, _LONGEST_USUAL_SIDE = 300, 4_500
_FEWEST_PIXELS = 8
_NAMED_CHARACTERS = 10
# Matplotlib's settings and fonts are shared by the whole process, so one thread paints at a time.
_PAINTING = threading.RLock()


class Raster(NamedTuple):
    """For a format of pixels: how many there are, and the quality of a JPEG from 0 to 100."""

    width: int | None = None
    height: int | None = None
    quality: int = 90


def figure_of(picture: Picture, note: Note) -> "Figure":
    with _PAINTING, _own_settings():
        return _painted(picture, note).figure


def file_bytes(picture: Picture, file_format: str, note: Note, raster: Raster = Raster()) -> bytes:  # noqa: B008
    width, height, quality = raster
    drawn_as = "png" if file_format in PIXEL_FORMATS else file_format
    with _PAINTING, _own_settings():
        shape = height / width if width and height else None
        figure = _painted(picture, note, opaque=file_format == "eps", shape=shape).figure
        content = io.BytesIO()
        dpi = _resolution(figure, width, height) if drawn_as == "png" else 72
        _keep_text_a_pixel_high(figure, dpi)
        figure.savefig(content, format=drawn_as, dpi=dpi, metadata=_METADATA[drawn_as])
        if file_format != drawn_as:
            return _converted(content, file_format, round(dpi) or 1, quality)
    if file_format == "eps":
        return re.sub(rb"%%CreationDate:.*\n", b"", content.getvalue(), count=1)
    return content.getvalue()


def _converted(png: io.BytesIO, file_format: str, dpi: int, quality: int) -> bytes:
    """A TIFF or JPEG as journals ask for it: RGB on white, with no alpha channel, and with its resolution."""
    from PIL import Image, PngImagePlugin

    png.seek(0)
    drawn = PngImagePlugin.PngImageFile(png)  # unlike Image.open, this leaves the limit on its size to us
    flat = Image.new("RGB", drawn.size, "white")
    flat.paste(drawn, mask=drawn.getchannel("A"))
    # Without chroma subsampling, thin coloured lines keep their colour.
    settings = (
        {"quality": quality, "subsampling": 0} if file_format == "jpeg" else {"compression": "tiff_lzw"}
    )
    content = io.BytesIO()
    flat.save(content, file_format, dpi=(dpi, dpi), **settings)
    return content.getvalue()


def _resolution(figure: "Figure", width: int | None, height: int | None) -> float:
    across, up = figure.get_size_inches().tolist()
    # A quarter of a pixel more keeps the rounding from losing a whole one.
    asked = [(pixels + 0.25) / inches for pixels, inches in ((width, across), (height, up)) if pixels]
    dpi = float(min(asked, default=min(_PRINT_DPI, _LONGEST_USUAL_SIDE / max(across, up))))
    limits.PIXELS.check(across * up * dpi**2)
    if min(across, up) * dpi < _FEWEST_PIXELS:
        raise StataError(f"a picture must be at least {_FEWEST_PIXELS} pixels wide and high")
    return dpi


def _keep_text_a_pixel_high(figure: "Figure", dpi: float) -> None:
    """Enlarge any text that is less than a pixel high, since FreeType fails on it."""
    from matplotlib.text import Text

    for text in figure.findobj(Text):
        text.set_fontsize(max(float(text.get_fontsize()), 72 / dpi))


def _painted(picture: Picture, note: Note, *, opaque: bool = False, shape: float | None = None) -> "Page":
    from rocstata.graphs.painting.figures import paint
    from rocstata.graphs.painting.fonts import add_fonts_for

    page = paint(picture, opaque=opaque, shape=shape)
    if page.missing and add_fonts_for(page.missing):
        page = paint(picture, opaque=opaque, shape=shape)
    if missing := sorted(page.missing):
        names = " ".join(
            each if each.isprintable() else f"U+{ord(each):04X}" for each in missing[:_NAMED_CHARACTERS]
        )
        more = " and others" if missing[_NAMED_CHARACTERS:] else ""
        note(f"note: the graph's font lacks {names}{more}; each is drawn as a question mark")
    return page


@contextmanager
def _own_settings() -> Iterator[None]:
    """Matplotlib's defaults and ours, whatever the user's matplotlibrc says, and none of its chatter."""
    loggers = [logging.getLogger(name) for name in ("matplotlib", "fontTools")]
    levels = [logger.level for logger in loggers]
    try:
        for logger in loggers:
            logger.setLevel(logging.ERROR)
        import_matplotlib()
        import matplotlib

        with matplotlib.rc_context(), warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            matplotlib.rcdefaults()
            matplotlib.rcParams.update(_SETTINGS)
            yield
    finally:
        for logger, level in zip(loggers, levels, strict=True):
            logger.setLevel(level)
