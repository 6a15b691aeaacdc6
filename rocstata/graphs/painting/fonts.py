"""The fonts of a figure: one that comes with Matplotlib, and for what that lacks, any that the machine has."""

from collections.abc import Collection, Sequence

import matplotlib
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font

FONT = "DejaVu Sans"  # it comes with Matplotlib, so every machine draws the same
# The usual fonts for Chinese, Japanese and Korean on Linux, Windows and macOS.
_FALLBACKS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "WenQuanYi Zen Hei"),
    *("Microsoft YaHei", "Yu Gothic", "Malgun Gothic"),
    *("Hiragino Sans GB", "Hiragino Sans", "Apple SD Gothic Neo", "Arial Unicode MS"),
)


def lacking(characters: Collection[str], families: Sequence[str] = ()) -> set[str]:
    """The characters that none of these fonts has. By default the fonts are those in use."""
    fonts = [
        get_font(findfont(FontProperties(family=[name])))
        for name in families or matplotlib.rcParams["font.family"]
    ]
    return {each for each in characters if not any(font.get_char_index(ord(each)) for font in fonts)}


def add_fonts_for(characters: set[str]) -> bool:
    """Put to use the installed fonts that have some of these characters. Returns whether there were any."""
    installed, added = {font.name for font in fontManager.ttflist}, []
    for name in _FALLBACKS:
        if characters and name in installed and (rest := lacking(characters, [name])) != characters:
            characters = rest
            added.append(name)
    if added:
        # Not all of these fonts are TrueType, and only as Type 3 can a PDF hold any kind.
        matplotlib.rcParams.update({"font.family": [FONT, *added], "pdf.fonttype": 3})
    return bool(added)
