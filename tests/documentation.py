"""The README, the docs, and their code blocks."""

import re

from tests.running import ROOT

REFERENCE = ROOT / "docs" / "reference" / "commands"
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]
# Each block of these goes on from the one before, in one folder.
TUTORIALS = [page for page in PAGES if page.parent.name == "tutorials"]
# The examples of the reference are run from the grammars.
OTHER_PAGES = [page for page in PAGES if page.parent != REFERENCE and page not in TUTORIALS]

_FENCE = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks_of(page):
    """The language and the text of each fenced block."""
    return _FENCE.findall(page.read_text(encoding="utf-8"))


def blocks(language):
    """Each block of that language that stands by itself, by page and number."""
    return {
        f"{name_of(page)}-{number + 1}": text
        for page in OTHER_PAGES
        for number, text in enumerate(text for kind, text in blocks_of(page) if kind == language)
    }


def exchanges(block):
    """Each command of a `console` block, on one line, with the output that is shown for it."""
    found = re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)
    return [(command.replace("\\\n", ""), shown) for command, shown in found]
