"""SMCL, the markup of Stata's default logs, as plain text."""

import re

from rocstata import limits
from rocstata.runtime.settings import USUAL_LINESIZE

_MARK = re.compile(r"[{}]")
_DIRECTIVE = re.compile(r'\s*([^\s:]*)((?:"[^"]*"|[^:])*)(?::(.*))?', re.DOTALL)
_STYLES = {
    *("smcl", "com", "cmd", "txt", "text", "res", "result", "err", "error", "inp", "input", "hi", "hilite"),
    *("sf", "bf", "it", "rm", "ul", "reset", "asis", "bind", "marker", "*", "..."),
}
_LINKS = {"help", "helpb", "manhelp", "browse", "stata", "view", "search", "net", "dialog", "matacmd"}
_PARAGRAPHS = {"p", "pstd", "phang", "pmore", "pin", "psee"}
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


def is_smcl(text: str) -> bool:
    return text.lstrip().startswith("{smcl}") or re.search(r"^(\{\w+\})*\{com\}\. ", text, re.M) is not None


def plain_lines(lines: list[str], linesize: int = USUAL_LINESIZE) -> list[tuple[int, str]]:
    """Each line of text, with the number of the line of SMCL on which it starts."""
    page = _Page(linesize)
    found: list[tuple[int, str]] = []
    start = None
    for number, line in enumerate(lines, 1):
        start = start or number
        ends_paragraph = page.in_paragraph and not line.strip()
        page.write(line)
        if ends_paragraph or not (page.in_paragraph or line.endswith("{...}")):
            shown = re.sub(" +", " ", page.line).strip(" ") if page.had_paragraph else page.line
            found += [(start, text) for text in shown.split("\n")]
            if ends_paragraph:
                found.append((start, ""))
            page, start = _Page(linesize), None
        elif page.in_paragraph and page.line and not page.line.endswith((" ", "\n")):
            page.line += "" if line.endswith("{...}") else " "
    return [*found, (start, page.line)] if start else found


class _Page:
    def __init__(self, linesize: int, depth: int = 0) -> None:
        self.linesize, self.depth = linesize, depth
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
                shown = self.directive(text[start + 1 : mark.start()])
                self.line += text[start : mark.end()] if shown is None else shown
                limits.MACRO_LENGTH.check(len(self.line))
                position = mark.end()
        self.line += text[position:]

    def inner(self, text: str) -> str:
        if self.depth == _DEEPEST:
            return text
        page = _Page(self.linesize, self.depth + 1)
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
            self.in_paragraph = name != "p_end"
            self.had_paragraph |= self.in_paragraph
            return ""
        match name:
            case "c" | "char":
                return chr(size) if size and size >= 32 else _CHARACTERS.get(argument)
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
