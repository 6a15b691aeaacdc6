"""Quoting a word for the user's shell, in a hint that is meant to be pasted."""

import re
import shlex
import sys

# cmd.exe acts on these unless they are in double quotes. An apostrophe would end our own single quotes.
_NEEDS_DOUBLE_QUOTES = re.compile("[<>|&^']")


def shell_word(text: str) -> str:
    """The text as one word of a command line: in single quotes, unless cmd.exe would then misread it."""
    if sys.platform == "win32" and _NEEDS_DOUBLE_QUOTES.search(re.sub('"[^"]*"', "", text)):
        return '"' + text.replace('"', '""') + '"'
    return shlex.quote(text)
