"""Writing Stata's conditions for the values that a flag such as --case or --event names."""

import re
from collections.abc import Sequence
from itertools import chain, count

from rocstata.commands.common.status_values import StatusValue, listed
from rocstata.data.dataset import Dataset
from rocstata.data.variable import LONGEST_LABEL, Variable
from rocstata.errors import StataError
from rocstata.syntax.varlists import LONGEST_NAME

# The most that Stata's inlist() takes after its first argument.
_MOST_TEXTS, _MOST_NUMBERS = 9, 249
# Written as char(), since they would end a string, start a macro or break a line of the log.
_UNQUOTABLE = re.compile(r'(["`$\x00-\x1f\x7f])')


def values_named(
    flag: str, typed: Sequence[str], found: Sequence[StatusValue], name: str
) -> list[StatusValue]:
    """Those of a variable's values that a flag's words name. A word that names none, or several, is refused."""
    chosen = []
    for word in typed:
        meant = [value for value in found if value.answers_to(word)]
        if not meant:
            holds = f"it holds {listed(found, 30)}" if found else "it is missing in every row"
            raise StataError(f"{flag} {word}: {name} has no such value; {holds}")
        if len(meant) > 1:
            hint = f"to go by the codes alone, add --first 'label values {name} .'"
            raise StataError(f"{flag} {word} could mean any of {listed(meant)}", hint=hint)
        chosen += meant
    return [value for value in found if value in chosen]


def is_among(status: Variable, values: Sequence[StatusValue]) -> str:
    """The condition that the variable has one of these values."""
    if status.is_string:
        texts = [_literal(str(text)) for value in values for text in value.stored]
        return _is_one_of(status.name, texts, _MOST_TEXTS)
    codes = [each.text if float(each.text) == each.stored[0] else f"float({each.text})" for each in values]
    return _is_one_of(status.name, codes, _MOST_NUMBERS)


def is_present(status: Variable) -> str:
    """The condition that the variable has a value, which a text of only blanks is not."""
    if status.is_string and (blanks := {each for each in set(status.values) if each.isspace()}):
        return f"!({_is_one_of(status.name, list(map(_literal, ['', *sorted(blanks)])), _MOST_TEXTS)})"
    return f"!missing({status.name})"


def labelling_line(name: str, status: Variable, values: Sequence[StatusValue], data: Dataset) -> str:
    """The line that labels a new variable of 0 and 1 with what its 1 means, such as `Status = dead or relapsed`."""
    meaning = f"{data.heading_of(status.name)} = {' or '.join(value.label or value.text for value in values)}"
    return f'label variable {name} "{_UNQUOTABLE.sub(" ", meaning)[:LONGEST_LABEL]}"'


def unused_name(stem: str, data: Dataset) -> str:
    """The stem, or else the stem and a number, cut to the length of a name."""
    names = (stem[: LONGEST_NAME - len(end)] + end for end in chain([""], map("_{}".format, count(2))))
    return next(name for name in names if name not in data)


def _is_one_of(name: str, literals: Sequence[str], most: int) -> str:
    if len(literals) == 1:
        return f"{name} == {literals[0]}"
    lists = (", ".join(literals[start : start + most]) for start in range(0, len(literals), most))
    return " | ".join(f"inlist({name}, {each})" for each in lists)


def _literal(text: str) -> str:
    parts = filter(None, _UNQUOTABLE.split(text))
    return (
        " + ".join(f"char({ord(each)})" if _UNQUOTABLE.match(each) else f'"{each}"' for each in parts) or '""'
    )
