"""The colours, symbols and patterns that plots take when no option chooses them."""

from dataclasses import replace
from typing import Any, NamedTuple

from rocstata.graphs.colours import NAMED_COLOURS, PEN_COLOUR, Colour, UnknownStyleError, from_hex
from rocstata.graphs.description import Look
from rocstata.graphs.styles import PATTERNS, Dashes, Symbol
from rocstata.syntax.scanning import unquote

GREY, GRID_GREY, FRAME_GREY = from_hex("808080"), from_hex("e6e6e6"), from_hex("333333")
_PATTERNS = ("solid", "dash", "dot", "dash_dot", "longdash", "shortdash", "longdash_dot", "dash_dot_dot")
_SHAPES = "os^D"


class Scheme(NamedTuple):
    """The colours and patterns that plots take in turn."""

    colours: tuple[Colour, ...]
    monochrome: bool = False

    def colour(self, pen: int | None) -> Colour:
        return GREY if pen is None else self.colours[pen % len(self.colours)]

    def resolved(self, look: Look, pen: int | None) -> Look:
        """The look with the pen's colour wherever it gives only an opacity."""
        colours: dict[str, Any] = {
            name: self.colour(pen)._replace(opacity=style.opacity)
            for name, style in vars(look).items()
            if isinstance(style, Colour) and style[:3] == PEN_COLOUR[:3]
        }
        return replace(look, **colours)

    def dashes(self, pen: int | None) -> Dashes:
        """A pen's line pattern. Patterns change when colours cannot: in monochrome, or once the colours run out."""
        if pen is None:
            return PATTERNS["solid" if self.monochrome else "dash"]
        turn = pen if self.monochrome else pen // len(self.colours)
        return PATTERNS[_PATTERNS[turn % len(_PATTERNS)]]

    def symbol(self, pen: int | None) -> Symbol:
        turn, shape = divmod(pen or 0, len(_SHAPES))
        return Symbol(_SHAPES[shape], hollow=turn % 2 == 1)


def _of_names(names: str, monochrome: bool = False) -> Scheme:
    return Scheme(tuple(NAMED_COLOURS[name] for name in names.split()), monochrome)


# Okabe and Ito's colours, which the colour-blind can tell apart, with wine for their faint yellow.
_DEFAULT = Scheme(
    tuple(map(from_hex, ("0072b2", "d55e00", "009e73", "cc79a7", "e69f00", "56b4e9", "000000", "882255")))
)
_MONOCHROME = _of_names("black gs6 gs3 gs9", monochrome=True)
_MONOCHROME_NAMES = "s1mono s2mono s1manual s2manual s2gmanual sj stsj stmono1 stmono2 lean1 lean2 plotplain"
SCHEMES = {
    "": _DEFAULT,
    "default": _DEFAULT,
    **dict.fromkeys(["mono", *_MONOCHROME_NAMES.split()], _MONOCHROME),
    **dict.fromkeys(
        ("stcolor", "stcolor_alt", "stgcolor"), _of_names("stc1 stc2 stc3 stc4 stc5 stc6 stc7 stc8")
    ),
    **dict.fromkeys(
        ("s2color", "s2gcolor"), _of_names("navy maroon forest_green dkorange teal cranberry lavender khaki")
    ),
    "s1color": _of_names("dkgreen orange_red navy maroon teal sienna orange magenta"),
}


def read_scheme(text: str) -> str:
    if (name := unquote(text)) not in SCHEMES:
        raise UnknownStyleError(text)
    return name
