"""Comments send a reader to sections of the manual, which must still be there."""

import re

from tests.running import ROOT

POINTER = re.compile(r"(docs/[\w/-]+\.md)#([\w-]+)")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", (ROOT / page).read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}


def test_every_pointer_in_the_code_leads_to_a_section():
    pointers = {
        pointer
        for path in (ROOT / "rocstata").rglob("*.py")
        for pointer in POINTER.findall(path.read_text(encoding="utf-8"))
    }
    assert pointers
    assert [(page, anchor) for page, anchor in pointers if anchor not in anchors(page)] == []
