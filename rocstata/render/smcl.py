"""SMCL, the markup that `display` reads and that Stata's default logs hold, as the text of a plain log."""

import re
import unicodedata
from textwrap import fill

from rocstata import limits

_MARK = re.compile(r"[{}]")
_DIRECTIVE = re.compile(r'\s*([^\s:]*)((?:"[^"]*"|[^:])*)(?::(.*))?', re.DOTALL)
_STYLES = {
    *("smcl", "com", "cmd", "txt", "text", "res", "result", "err", "error", "inp", "input", "hi", "hilite"),
    *("sf", "bf", "it", "rm", "ul", "reset", "asis", "bind", "marker", "title", "*", "..."),
}
_LINKS = {"help", "helpb", "manhelp", "browse", "stata", "view", "search", "net", "dialog", "matacmd"}
# The indent of a paragraph's first line and of its others, and its right margin.
_PARAGRAPHS = {
    "p": (0, 0, 0),
    "pstd": (4, 4, 2),
    "phang": (4, 8, 2),
    "pmore": (8, 8, 2),
    "pin": (8, 8, 2),
    "psee": (4, 13, 2),
}
_ACCENTS = {
    "'": "\u0301",
    "'g": "\u0300",
    "^": "\u0302",
    "~": "\u0303",
    ":": "\u0308",
    ",": "\u0327",
    "o": "\u030a",
}
_CHARACTERS = {
    **dict.fromkeys(("+", "TLC", "TRC", "BLC", "BRC"), "+"),
    **dict.fromkeys(("-", "TT", "BT"), "-"),
    **dict.fromkeys(("|", "LT", "RT"), "|"),
    "-(": "{",
    ")-": "}",
    "S|": "$",
    "'g": "`",
}
_ALIGNMENTS = {"lalign": "<", "ralign": ">", "right": ">", "center": "^", "centre": "^", "rcenter": "^"}
_WIDEST = 255
_DEEPEST = 20


def plain_text(markup: str, linesize: int) -> str:
    """What a text log holds once this markup has been displayed: `{bf:a}{hline 3}` gives `a---`."""
    if "{" not in markup:
        return markup
    page = SmclPage(linesize, wraps=True)
    page.write(markup)
    page.end_paragraph()
    return page.line


def escaped(text: str) -> str:
    """Markup that shows the text as it is."""
    return _MARK.sub(lambda brace: "{c -(}" if brace[0] == "{" else "{c )-}", text)


class SmclPage:
    """Gathers in `line` the plain text of the markup that is written to it.

    Unless it `wraps`, a paragraph stays on one line, as suits a log whose line size is not known.
    """

    def __init__(self, linesize: int, depth: int = 0, wraps: bool = False) -> None:
        self.linesize, self.depth, self.wraps = linesize, depth, wraps
        self._paragraph_start, self._margins = 0, _PARAGRAPHS["p"]
        self.line = ""
        self.in_paragraph = self.had_paragraph = False  # in a paragraph, several blanks are one

    def write(self, text: str) -> None:
        """What is not a directive that we know stays as it is."""
        position = start = depth = 0
        for mark in _MARK.finditer(text):
            if mark[0] == "{":
                start, depth = start if depth else mark.start(), depth + 1
            elif depth and not (depth := depth - 1):
                self.line += text[position:start]
                shown = self.directive(text[start + 1 : mark.start()])  # which may rewrite `line`
                self.line += text[start : mark.end()] if shown is None else shown
                limits.MACRO_LENGTH.check(len(self.line))
                position = mark.end()
        self.line += text[position:]

    def _start_paragraph(self, usual: tuple[int, int, int], argument: str) -> None:
        stated = [int(number) for number in re.findall("[0-9]{1,3}", argument)]
        first, others, right, *_ = (*stated, *usual[len(stated) :])
        self._paragraph_start, self._margins = len(self.line), (first, others, right)
        self.in_paragraph = self.had_paragraph = True

    def end_paragraph(self) -> None:
        if self.in_paragraph and self.wraps:
            first, others, right = self._margins
            width = max(self.linesize - right, first + 1, others + 1)
            parts = self.line[self._paragraph_start :].split("\n")
            self.line = self.line[: self._paragraph_start] + "\n".join(
                fill(
                    " ".join(part.split()),
                    width,
                    initial_indent=" " * (others if place else first),
                    subsequent_indent=" " * others,
                    break_on_hyphens=False,
                )
                for place, part in enumerate(parts)
            )
        self.in_paragraph = False

    def inner(self, text: str) -> str:
        if self.depth == _DEEPEST:
            return text
        page = SmclPage(self.linesize, self.depth + 1)
        page.write(text)
        return page.line

    def directive(self, content: str) -> str | None:
        name, argument, text = _DIRECTIVE.findall(content)[0]
        argument = argument.strip()
        size = min(int(argument), _WIDEST) if re.fullmatch(r"[0-9]{1,9}", argument) else None
        column = len(self.line.rpartition("\n")[2])
        if name in _STYLES:
            return "" if name == "*" else self.inner(text)
        if name in _LINKS:
            return self.inner(text) or argument.strip('"')
        if name in _ALIGNMENTS:
            return format(self.inner(text), f"{_ALIGNMENTS[name]}{size or max(self.linesize - column, 1)}")
        if name in _PARAGRAPHS or name == "p_end":
            self.end_paragraph()
            if name in _PARAGRAPHS:
                self._start_paragraph(_PARAGRAPHS[name], argument)
            return ""
        match name:
            case "c" | "char":
                return _character(content.split(None, 1)[-1].strip())
            case "hline" | ".-":
                return "-" * (self.linesize - column if size is None else size)
            case "col" | "column" if size is not None:
                return " " * (size - 1 - column)
            case "space" | "dup" if size is not None:
                return (" " if name == "space" else self.inner(text)) * size
            case "tab":
                return " " * (8 - column % 8)
            case "break":
                return "\n"
        return None


def _character(code: str) -> str | None:
    """The character of `{c code}`, whose code is a name such as `TT`, a number, or a letter with an accent: `e'`."""
    if re.fullmatch("[0-9]{1,3}|0x[0-9a-fA-F]{2}", code):
        number = int(code, 16 if "x" in code else 10)
        return chr(number) if 32 <= number < 256 else None
    if code[:1].isalpha() and code[1:] in _ACCENTS:
        return unicodedata.normalize("NFC", code[0] + _ACCENTS[code[1:]])
    return _CHARACTERS.get(code)
