"""The Stata lines that load a file as the shell read it, so that a log can be run again."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING, missing_name
from rocstata.data.variable import DEFAULT_FORMATS, Variable
from rocstata.syntax.numlists import NUMBER

READ_BY_DESTRING = NUMBER

_COMMANDS = {
    "dta": "use",
    "delimited": "import delimited",
    "excel": "import excel",
    "sav": "import spss using",
    "por": "import spss using",
    "sas7bdat": "import sas using",
    "xpt": "import sasxport5",
    "xpt8": "import sasxport8",
}


def loading_lines(name: str, data: Dataset) -> list[str]:
    """Lines for a log or do-file that give `data`, which `read_dataset` read from the file `name`."""
    options, following = data.origin.loading()
    command = f"{_COMMANDS[data.file_kind]} {quoted(name)}"
    return [f"{command}, {' '.join(options)}" if options else command, *following]


def quoted(text: str) -> str:
    """A string as a do-file must have it, where $ and ` would start a macro."""
    text = re.sub(r"[$`]", r"\\\g<0>", text)
    return f'`"{text}"\'' if '"' in text else f'"{text}"'


def naming_lines(old_names: Sequence[str | None], variables: Sequence[Variable]) -> list[str]:
    """Name and label columns that were imported without headings. None is an empty one, which was left out."""
    pairs = list(zip(old_names, variables, strict=True))
    renamed = {old: variable.name for old, variable in pairs if old not in (None, variable.name)}
    lines = [f"rename ({' '.join(map(str, renamed))}) ({' '.join(renamed.values())})"] if renamed else []
    if None in old_names:
        lines += [f"quietly generate byte {variable.name} = ." for old, variable in pairs if old is None]
        lines.append(f"order {' '.join(variable.name for variable in variables)}")
    return lines + [f"label variable {each.name} {quoted(each.label)}" for each in variables if each.label]


def changing_lines(changes: Iterable[tuple[Variable, Variable]]) -> list[str]:
    """The lines that make the second variable of each pair from the first."""
    replacements, destringed, formats = [], [], defaultdict(list)
    for old, new in changes:
        if not old.is_string and new.is_string:
            replacements += _as_strings(new)
        elif not old.is_string:
            replacements += _number_replacements(old, new)
            replacements += [f"recast {new.storage} {new.name}"] if new.storage != old.storage else []
        else:
            replacements += _string_replacements(old, new)
            destringed += [] if new.is_string else [new.name]
        is_destringed = old.is_string and not new.is_string
        if not new.is_string and new.format != (DEFAULT_FORMATS["double"] if is_destringed else old.format):
            formats[new.format].append(new.name)
    destring = [f"destring {' '.join(destringed)}, replace"] if destringed else []
    formatting = [f"format {' '.join(names)} {display_format}" for display_format, names in formats.items()]
    return [f"quietly {line}" for line in replacements + destring] + formatting


def _string_replacements(old: Variable, new: Variable) -> list[str]:
    """The `replace` lines that turn the old strings into the new values. Numbers are left ready for destring."""
    lines = []
    for text, value in dict(zip(old.values.tolist(), new.values.tolist(), strict=True)).items():
        if not new.is_string:
            if READ_BY_DESTRING.fullmatch(text) and float(text) == value:
                continue
            value = "" if value == MISSING else _number(value)
        if value != text:
            lines.append(f"replace {new.name} = {_string(value)} if {new.name} == {_string(text)}")
    return lines


def _number_replacements(old: Variable, new: Variable) -> list[str]:
    changed = old.values != new.values
    codes = np.unique(old.values[changed & (new.values == MISSING)])
    if old.storage == "float":
        values = [f"float({np.float32(code)!s})" if code % 1 else _number(code) for code in codes.tolist()]
    else:
        values = [_number(code) for code in codes.tolist()]
    return [f"replace {new.name} = . if {new.name} == {value}" for value in values] + [
        f"replace {new.name} = {_number(new.values[row])} in {row + 1}"
        for row in np.flatnonzero(changed & (new.values != MISSING)).tolist()
    ]


def _as_strings(new: Variable) -> list[str]:
    cells = [f"replace {new.name} = {_string(text)} in {row}" for row, text in enumerate(new.values, 1)]
    return [f"tostring {new.name}, replace force", *cells]


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0") if value < MISSING else missing_name(value)


def _string(text: str) -> str:
    """An expression for a string, which may have several lines."""
    return " + char(10) + ".join(map(quoted, text.split("\n")))
