"""Making users' text safe to show."""

import re

# Labels come from other people's files. An escape sequence in one could drive the terminal, and XML forbids most.
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """The text with a space for each tab, and a question mark for each other control character but newline."""
    if text.replace("\n", "").isprintable():
        return text
    return _CONTROL.sub(lambda match: " " if match[0] == "\t" else "?", text)


def one_line(text: str) -> str:
    """Printable text in which each run of white space, line breaks included, is one space."""
    return printable(" ".join(text.split()))
