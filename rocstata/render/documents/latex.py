"""Tables as LaTeX: a file that compiles by itself, and that a paper can also take in with \\input."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby

from rocstata.render.documents.cells import MINUS
from rocstata.render.documents.fitting import ROWS_KEPT_TOGETHER, Medium, fitted, width_in_ems
from rocstata.render.documents.typeset import TypesetCell, TypesetTable, typeset
from rocstata.results.document import ResultTable

# In ems of \small, on a page whose text is 16.6 cm wide.
_MEDIUM = Medium(49, 1, 1, width_in_ems, width_in_ems, slack=0.06)
_NARROWEST_NOTE = 24
_LONGEST_WORD = 16  # in characters
# From α to ω. Omicron has no command of its own.
_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi _ "
    "pi rho varsigma sigma tau upsilon varphi chi psi omega"
)
_SYMBOLS = {
    **{each: f"\\{each}" for each in "#$%&_{}"},
    # After \\ or a rule, LaTeX would take these for an argument.
    **{each: f"{{{each}}}" for each in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "–": r"\textendash{}",
    "—": r"\textemdash{}",
    MINUS: "$-$",
    **{
        each: f"$\\{name}$"
        for each, name in zip("≥≤∞≠≈Δ", ("geq", "leq", "infty", "neq", "approx", "Delta"), strict=True)
    },
    **{chr(ord("α") + place): f"$\\{name}$" for place, name in enumerate(_GREEK.split()) if name != "_"},
    **{chr(ord("₀") + digit): f"\\textsubscript{{{digit}}}" for digit in range(10)},
    **{each: f"\\textsuperscript{{{text}}}" for each, text in zip("⁰⁴⁵⁶⁷⁸⁹⁺⁻", "0456789+-", strict=True)},
}
_LIGATURE = re.compile(r"([-,'])(?=\1)")
_LAST_LATIN = "ſ"
_PUNCTUATION = "‘’“”…†‡•‰€"  # beyond the Latin letters, but known to every LaTeX
# Fonts for other scripts. The first that is installed is taken.
_WIDE_FONTS = ("Noto Serif CJK SC", "Songti SC", "SimSun", "Noto Sans CJK SC")
_OTHER_FONTS = ("DejaVu Serif", "Times New Roman")


def latex_lines(tables: Sequence[ResultTable]) -> Iterator[str]:
    body = [line for table in tables for line in _table_lines(typeset(table, MINUS))]
    yield from _preamble(
        sorted({each for line in body if not line.isascii() for each in line if not each.isascii()})
    )
    yield from body
    yield r"\endoftables"


def _preamble(characters: list[str]) -> Iterator[str]:
    """The lines that start the file.

    `characters` are those beyond ASCII. pdfLaTeX shows the code of one that it cannot set, rather than stop.
    """
    yield r"% Compile this file, or \input it in a document that loads array, booktabs, longtable and fontenc (T1)."
    if any(map(_is_other_script, characters)):
        yield r"% It has text in another script, which needs XeLaTeX. \otherscript sets that text."
    yield r"\providecommand{\otherscript}[1]{#1}"
    yield r"\ifx\documentclass\usepackage % they are the same once a document has begun"
    yield r"  \def\endoftables{}"
    yield r"\else"
    yield r"  \documentclass[a4paper]{article}"
    yield r"  \usepackage[margin=22mm]{geometry}"
    yield r"  \usepackage{array,booktabs,longtable}"
    yield r"  \ifdefined\Umathcode"
    yield r"    \usepackage{fontspec}"
    if any(map(_is_other_script, characters)):
        for font in _WIDE_FONTS * any(map(_is_wide, characters)) + _OTHER_FONTS:
            choice = rf"\IfFontExistsTF{{{font}}}{{\newfontfamily\otherfont{{{font}}}}}{{}}"
            yield rf"    \ifdefined\otherfont\else{choice}\fi"
        yield r"    \ifdefined\otherfont\renewcommand{\otherscript}[1]{{\otherfont #1}}\fi"
    yield r"  \else"
    yield r"    \usepackage[T1]{fontenc}\usepackage{lmodern}"
    for each in characters:
        stand_in = rf"\DeclareUnicodeCharacter{{{ord(each):04X}}}{{{{[U+{ord(each):04X}]}}}}"
        yield rf"    \ifcsname u8:\detokenize{{{each}}}\endcsname\else{stand_in}\fi"
    yield r"  \fi"
    yield r"  \def\endoftables{\end{document}}"
    yield r"  \begin{document}"
    yield r"\fi"


def _table_lines(whole: TypesetTable) -> Iterator[str]:
    for place, (table, widths) in enumerate(fitted(whole, _MEDIUM)):
        # A narrow table is widened, so that its caption and notes have room.
        spare = max(_NARROWEST_NOTE - _span(widths), 0) / len(widths)
        widths = [width + spare for width in widths]
        title = escaped(table.title)
        headings = " & ".join(rf"\textbf{{{_cell(cell)}}}" for cell in table.headings)
        yield from ["", r"\addtocounter{table}{-1}"] if place else [""]
        yield rf"\begingroup\small\setlength{{\tabcolsep}}{{{_MEDIUM.gap / 2}em}}"
        yield r"\setlength{\LTcapwidth}{\linewidth}"
        yield rf"\begin{{longtable}}{{@{{}}{''.join(map(_column, widths, table.is_numeric))}@{{}}}}"
        yield rf"\caption[]{{{title} (continued)}} \\" if place else rf"\caption{{{title}}} \\"
        for ending in (r"\endfirsthead", r"\endhead"):
            yield from [r"\toprule", rf"{headings} \\", r"\midrule", ending]
        yield from _body_lines(table, widths)
        yield from [r"\end{longtable}", r"\endgroup"]


def _body_lines(table: TypesetTable, widths: list[float]) -> Iterator[str]:
    """The rows of a table's body. The star after a row forbids a page to end there."""
    across = rf"\multicolumn{{{len(widths)}}}{{@{{}}{_column(_span(widths), False)}@{{}}}}"
    indent, star = "", "*" * (len(table.rows) <= ROWS_KEPT_TOGETHER)
    for row in table.rows:
        if isinstance(row, str):
            yield rf"{across}{{\textbf{{{escaped(row)}}}}} \\*"
            indent = r"\leftskip=1em\relax "
        else:
            yield rf"{indent}{' & '.join(map(_cell, row))} \\{star}"
    yield r"\bottomrule"
    for letter, note in table.notes:
        yield rf"{across}{{\footnotesize {_letter(letter)}{escaped(note)}}} \\*"


def _span(widths: list[float]) -> float:
    return sum(widths) + _MEDIUM.gap * (len(widths) - 1)


def _column(width: float, at_right: bool) -> str:
    return rf">{{\ragged{'left' if at_right else 'right'}\arraybackslash}}p{{{width:.1f}em}}"


def _cell(cell: TypesetCell) -> str:
    if cell.has_numbers:
        text = r"\linebreak{}".join(escaped(line).replace(" ", "~") for line in cell.lines)
    else:
        text = " ".join(map(_word, cell.pieces))
    return text + _letter(cell.letter)


def _word(text: str) -> str:
    """A word as LaTeX. A very long one may be broken, since TeX would let it run into the next column."""
    if len(text) <= _LONGEST_WORD:
        return escaped(text).replace(" ", "~")
    return r"\allowbreak{}".join(escaped(text[start : start + 4]) for start in range(0, len(text), 4))


def _letter(letter: str) -> str:
    return rf"\textsuperscript{{{letter}}}" if letter else ""


def escaped(text: str) -> str:
    """LaTeX that prints the text as it is."""
    pieces = []
    for is_other, run in groupby(unicodedata.normalize("NFC", text), _is_other_script):
        if is_other:  # Chinese has no spaces at which to break a line
            letters = "".join(each + r"\allowbreak{}" * _is_wide(each) for each in run)
            pieces.append(rf"\otherscript{{{letters}}}")
        else:
            pieces.append(_LIGATURE.sub(r"\1\\/", "".join(_SYMBOLS.get(each, each) for each in run)))
    return "".join(pieces)


def _is_other_script(character: str) -> bool:
    return character > _LAST_LATIN and character not in _SYMBOLS and character not in _PUNCTUATION


def _is_wide(character: str) -> bool:
    return unicodedata.east_asian_width(character) in "WF"
