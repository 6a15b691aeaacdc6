"""The macro functions that work on text: word, piece, subinstr and length."""

import re
from textwrap import wrap

from rocstata import limits
from rocstata.commands.programming.macro_text import macro_name, macros_of
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import text_named
from rocstata.syntax.macro_lists import first_token, tokens
from rocstata.syntax.options import Option, read_options, split_options
from rocstata.syntax.scanning import list_items

_SUBSTITUTION_OPTIONS = (Option("all", ""), Option("Word", ""), Option("Count", "", text_named("macro")))


def word_count(context: Context, text: str) -> str:
    return str(len(list_items(text)))


def word(context: Context, number: str, text: str) -> str:
    return "".join(list_items(text)[int(number) - 1 : int(number)])


def piece(context: Context, number: str, width: str, text: str) -> str:
    """One of the lines into which the text breaks between words."""
    string = first_token(text)
    suboptions = read_options(split_options(string.rest), (Option("NOBreak", ""),))
    lines = wrap(
        string.text, int(width), break_long_words="nobreak" not in suboptions, break_on_hyphens=False
    )
    return "".join(lines[int(number) - 1 : int(number)])


def length(context: Context, function: str, kind: str, name: str) -> str:
    """The length of a macro: in characters for ustrlen, and otherwise in bytes."""
    text = macros_of(kind, context).get(name, "")
    return str(len(text if function == "ustrlen" else text.encode(errors="replace")))


def substituted(context: Context, kind: str, name: str, arguments: str) -> str:
    strings = list(tokens(arguments, " ,"))[:2]
    if len(strings) < 2 or strings[1].typed == ",":
        raise StataError("invalid syntax", hint='write subinstr local name "from" "to" [, all word]')
    old, new = (string.text for string in strings)
    suboptions = read_options(split_options(strings[1].rest), _SUBSTITUTION_OPTIONS)
    text, changes = macros_of(kind, context).get(name, ""), 0
    if old:
        pattern = rf"(?<!\S){re.escape(old)}(?!\S)" if "word" in suboptions else re.escape(old)
        limits.MACRO_LENGTH.check(len(new) * (text.count(old) if "all" in suboptions else 1))
        text, changes = re.subn(pattern, lambda _: new, text, count=0 if "all" in suboptions else 1)
    if "count" in suboptions:
        count_kind, _, count_name = suboptions.get("count", "").strip().partition(" ")
        macros_of(count_kind, context)[macro_name(count_name.strip())] = str(changes)
    return text
