"""The README, the docs, and their code blocks."""

import re

from tests.running import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    """Each fenced block of that language, by page and number."""
    fence = re.compile(rf"^```{language}\n(.*?)^```$", re.MULTILINE | re.DOTALL)
    return {
        f"{page.name}-{number + 1}": text
        for page in PAGES
        for number, text in enumerate(fence.findall(page.read_text(encoding="utf-8")))
    }
