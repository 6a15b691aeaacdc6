"""`fvset`, which notes in the data the base level that a factor takes when a model names none."""

import re

from rocstata.commands.data.columns import required_variables
from rocstata.data.dataset import Dataset
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax

BASE = "fvset_base"
_BASES = re.compile(r"default|first|last|frequent|none|[0-9]{1,10}")


def set_base(call: Call, context: Context) -> None:
    base, _, varlist = call.body.partition(" ")
    if not _BASES.fullmatch(base):
        raise invalid_syntax(call)
    _note(varlist, "" if base == "default" else base, context.data)


def clear(call: Call, context: Context) -> None:
    _note(call.body, "", context.data)


def _note(varlist: str, base: str, data: Dataset) -> None:
    for variable in required_variables(varlist, data):
        others = {name: text for name, text in variable.characteristics.items() if name != BASE}
        data.annotate(variable.name, characteristics=others | ({BASE: base} if base else {}))
