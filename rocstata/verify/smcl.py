"""A log in SMCL, which is Stata's default, as lines of plain text."""

import re

from rocstata.render.smcl import SmclPage
from rocstata.runtime.settings import USUAL_LINESIZE


def is_smcl(text: str) -> bool:
    return text.lstrip().startswith("{smcl}") or re.search(r"^(\{\w+\})*\{com\}\. ", text, re.M) is not None


def plain_lines(lines: list[str], linesize: int = USUAL_LINESIZE) -> list[tuple[int, str]]:
    """Each line of text, with the number of the line of SMCL on which it starts."""
    page = SmclPage(linesize)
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
            page, start = SmclPage(linesize), None
        elif page.in_paragraph and page.line and not page.line.endswith((" ", "\n")):
            page.line += "" if line.endswith("{...}") else " "
    return [*found, (start, page.line)] if start else found
