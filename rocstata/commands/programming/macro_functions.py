"""What may follow the colon of `local name : …`, and how values and lists look as macros."""

import re
from collections.abc import Callable

from rocstata.commands.summaries.display import displayed_text
from rocstata.data.dataset import Aspect
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.runtime.console import printable
from rocstata.runtime.context import Context
from rocstata.syntax.numlists import NUMBER
from rocstata.syntax.scanning import list_items


def macro_text(value: float | str) -> str:
    return value if isinstance(value, str) else plain(value, "%18.0g")


def macro_function(text: str, context: Context) -> str:
    for pattern, compute in _FUNCTIONS:
        if match := re.fullmatch(pattern, text.strip(), re.DOTALL):
            return compute(context, *match.groups())
    raise StataError(
        f"{(text.split() or [':'])[0]} not allowed",
        101,
        "the macro functions are display, word count, word # of, variable label, value label and label",
    )


def characteristic(context: Context, owner: str, name: str) -> str:
    """A characteristic of a variable or of _dta; without a name, the names of all of them."""
    data = context.data
    data.require(Aspect.NOTES)
    if owner != "_dta" and owner not in data:
        return ""
    table = (data if owner == "_dta" else data[owner]).characteristics
    return table.get(name, "") if name else " ".join(table)


def _displayed(context: Context, arguments: str) -> str:
    return printable(displayed_text(arguments, context)[0]).replace("\n", "")


def _word(context: Context, number: str, text: str) -> str:
    return "".join(list_items(text)[int(number) - 1 : int(number)])


def _label(context: Context, variable: str | None, label_name: str | None, value: str) -> str:
    data = context.data
    name = data.variable(variable).value_label if variable else label_name
    return data.value_labels.get(name or "", {}).get(float(value), value)


_FUNCTIONS: tuple[tuple[str, Callable[..., str]], ...] = (
    (r"di(?:s|sp|spl|spla|splay)?\b(.*)", _displayed),
    (r"word\s+count\b(.*)", lambda context, text: str(len(list_items(text)))),
    (r"word\s+([1-9][0-9]{0,8})\s+of\b(.*)", _word),
    (r"var[iable]*\s+l[abel]*\s+(\w+)", lambda context, name: context.data.variable(name).label),
    (r"val[ue]*\s+l[abel]*\s+(\w+)", lambda context, name: context.data.variable(name).value_label),
    (rf"lab(?:el?)?\s+(?:\(\s*(\w+)\s*\)\s*|(\w+)\s+)({NUMBER.pattern})", _label),
)
