"""`split`."""

import re

import numpy as np

from rocstata.commands.data.columns import check_new_variables, only_variable
from rocstata.commands.data.conversion import destring
from rocstata.data.sample import qualifying_rows
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.data.data_reports import variables_created
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import list_items


def run(call: Call, context: Context) -> None:
    data, options = context.data, call.options
    source = only_variable(call.body, data)
    if not source.is_string:
        raise StataError("numeric variables not allowed in varlist", 109)
    separators = [each for each in list_items(options.get("parse", "")) if each] or [" "]
    if separators == [" "] and "notrim" in options:
        raise StataError("notrim not allowed with parsing on spaces")
    texts = np.where(qualifying_rows(call, context), source.values, "").tolist()
    pattern = re.compile(" +" if separators == [" "] else "|".join(map(re.escape, separators)))
    parts = {text: _parts(text if "notrim" in options else text.strip(" "), pattern) for text in set(texts)}
    if not (most := max(map(len, parts.values()), default=0)):
        raise StataError("no observations", 2000)
    stub = options.get("generate", source.name)
    names = [f"{stub}{number}" for number in range(1, min(most, options.get("limit", most)) + 1)]
    check_new_variables(names, len(names), data)
    for place, name in enumerate(names):
        cells = {text: found[place] if place < len(found) else "" for text, found in parts.items()}
        data.add(Variable(name, np.array([cells[text] for text in texts], dtype=object), "str"))
    context.console.show(variables_created(names, context.style, converted="destring" in options))
    for name in names if "destring" in options else ():
        destring(data[name], name, options, context)
    context.r = Stored({"k_new": len(names)}, {"nvars": str(len(names)), "varlist": " ".join(names)})


def _parts(text: str, separator: re.Pattern[str]) -> list[str]:
    """The text cut at each separator. One at the very end starts no further part."""
    parts = separator.split(text)
    return parts if parts[-1] else parts[:-1]
