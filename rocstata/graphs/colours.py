"""Stata's ways of naming a colour."""

import colorsys
import re
from typing import NamedTuple


class Colour(NamedTuple):
    """A colour with its opacity. Each part runs from 0 to 1."""

    red: float
    green: float
    blue: float
    opacity: float = 1.0

    def lightened(self, intensity: float) -> "Colour":
        """The colour at another intensity: under 1 mixes it with white, and over 1 darkens it."""
        red, green, blue = (
            1 - intensity * (1 - part) if intensity <= 1 else part / intensity for part in self[:3]
        )
        return Colour(red, green, blue, self.opacity)


class UnknownStyleError(ValueError):
    """A style's name is not known. Stata draws the graph all the same, and so do we."""


def from_hex(digits: str) -> Colour:
    return Colour(*(part / 255 for part in bytes.fromhex(digits)))


WHITE, BLACK, NO_COLOUR = from_hex("ffffff"), from_hex("000000"), Colour(1, 1, 1, 0)

_NAMED = """
    black 000000  white ffffff  gray 808080  dimgray e8e8e8  blue 0000ff  bluishgray d9e6eb
    brown 9c8847  cranberry c10534  cyan 00ffff  dkgreen 006000  dknavy 1e2d53  dkorange e37e00
    ebblue 008bbc  ebg c6d3df  edkbg b5c8d9  edkblue 3e647d  eggshell fffbf0  eltblue 82c0e9
    eltgreen 97b6b0  emerald 2d6d66  emidblue 7b92a8  erose bfa19c  forest_green 55752f  gold ffd200
    green 008000  khaki cac27e  lavender 938dd2  lime 00ff00  ltblue add8e6  ltbluishgray eaf2f3
    ltkhaki e5daa5  magenta ff00ff  maroon 90353b  midblue 0080ff  midgreen 00b000  mint 00ff80
    navy 1a476f  olive 5c4717  olive_teal c0dcc0  orange ff7f00  orange_red ff4500  pink ff0080
    purple 800080  red ff0000  sand d9c263  sandb ffe474  sienna a0522d  stone d7d29e
    teal 6e8e84  yellow ffff00  stblue 1a85ff  stred d41159  stgreen 00bf7f  styellow ffd400
    stc1 1a85ff  stc2 d41159  stc3 00bf7f  stc4 ffd400  stc5 4f2c99  stc6 ff6333  stc7 4db7ff  stc8 7c0015
"""
NAMED_COLOURS = {
    **{name: from_hex(digits) for name, digits in re.findall(r"(\w+) (\w{6})", _NAMED)},
    **{f"gs{step}": from_hex(f"{min(16 * step, 255):02x}" * 3) for step in range(17)},
    **dict.fromkeys(("background", "bg"), WHITE),
    **dict.fromkeys(("foreground", "fg"), BLACK),
    "none": NO_COLOUR,
}
PEN_COLOUR = Colour(-1, -1, -1)  # stands for a plot's own colour, until the scheme is known
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_ADJUSTMENT = re.compile(rf"([*%])\s*({_NUMBER})\s*")


def read_colour(text: str) -> Colour:
    """A name, `R G B`, `C M Y K`, `hsv H S V` or `#rrggbb`, then perhaps `*intensity` and `%opacity`."""
    text = text.replace('"', "").strip()
    colour = _plain_colour(_ADJUSTMENT.sub("", text).strip())
    for sign, amount in _ADJUSTMENT.findall(text):
        if sign == "*":
            colour = colour.lightened(float(amount))
        else:
            colour = colour._replace(opacity=colour.opacity * min(float(amount), 100) / 100)
    return colour


def read_plot_colour(text: str) -> Colour:
    """A plot also takes an opacity alone, such as `%30`, which applies to the colour that the scheme gives it."""
    if text.replace('"', "").strip().startswith("%"):
        return PEN_COLOUR._replace(opacity=read_colour(f"black{text}").opacity)
    return read_colour(text)


def _plain_colour(text: str) -> Colour:
    if text in NAMED_COLOURS:
        return NAMED_COLOURS[text]
    if re.fullmatch(r"#[0-9a-fA-F]{6}", text):
        return from_hex(text[1:])
    parts = text.removeprefix("hsv").split()
    numbers = [float(part) for part in parts] if all(re.fullmatch(_NUMBER, part) for part in parts) else []
    if text.startswith("hsv"):
        if len(numbers) == 3 and numbers[0] <= 360 and max(numbers[1:]) <= 1:
            return Colour(*colorsys.hsv_to_rgb(numbers[0] / 360, numbers[1], numbers[2]))
    elif len(numbers) == 3 and max(numbers) <= 255:
        return Colour(*(number / 255 for number in numbers))
    elif len(numbers) == 4 and max(numbers) <= 255:
        *inks, black = (number / (255 if max(numbers) > 1 else 1) for number in numbers)
        return Colour(*(1 - min(ink + black, 1) for ink in inks))
    raise UnknownStyleError(text)
