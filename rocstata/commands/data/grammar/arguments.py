"""The kinds of argument that several of the data commands take."""

from rocstata.errors import Unsupported
from rocstata.syntax.arguments import INTEGER, NEWVAR, Argument, checked
from rocstata.syntax.scanning import abbreviates, list_items, partition


def positive(option: str) -> Argument:
    return checked(INTEGER, lambda count: count > 0, f"{option}() must be a positive integer")


def _ignored_characters(text: str) -> str:
    """The characters of `ignore("$,", aschars)`. Outside quotes, a comma that starts no suboption is one of them."""
    characters, _, rest = partition(text, ",") if '"' in text or "(" not in text else (text, "", "")
    suboptions = rest.split()
    known = ("ASChars", "ASBytes", "illegal")
    if not suboptions or not all(any(abbreviates(each, name) for name in known) for each in suboptions):
        characters, suboptions = text, []
    characters = "".join(list_items(characters)) if '"' in characters else characters.strip()
    if not characters.isascii() and any(abbreviates(each, "ASBytes") for each in suboptions):
        raise Unsupported("suboption asbytes not allowed", hint="rocstata removes whole characters")
    return characters + "\ufffd" * ("illegal" in suboptions)  # what a byte that is not UTF-8 was read as


# A macro that is empty often leaves by(), which Stata takes as no option at all.
VARLIST_OR_NONE = Argument("varlist", lambda text: text.replace(",", " ").strip())
NAME = NEWVAR._replace(placeholder="name")
NEW_NAMES = NEWVAR._replace(placeholder="newvars")
IGNORED_CHARACTERS = Argument('"chars"[, aschars]', _ignored_characters)
