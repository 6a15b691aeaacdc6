"""`order`, and the older `aorder` and `move`."""

from rocstata.commands.data.columns import only_name, required_names, sequential_key
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax


def run_order(call: Call, context: Context) -> None:
    data, options = context.data, call.options
    names = required_names(call.body, data)
    if sum(place in options for place in ("first", "last", "before", "after")) > 1:
        raise StataError("only one of first, last, before(), or after() may be specified")
    if "alphabetic" in options:
        names.sort()
    elif "sequential" in options:
        names.sort(key=sequential_key)
    moved = set(names)
    others = [name for name in data.names if name not in moved]
    place = len(others) if "last" in options else 0
    if typed := options.get("before", options.get("after", "")):
        if (neighbour := only_name(typed, data)) in moved:
            side = "before" if "before" in options else "after"
            raise StataError(f"{neighbour} may not be in both the varlist and option {side}()")
        place = others.index(neighbour) + ("after" in options)
    data.arrange([*others[:place], *names])


def run_aorder(call: Call, context: Context) -> None:
    context.data.arrange(sorted(required_names(call.body or "_all", context.data), key=sequential_key))


def run_move(call: Call, context: Context) -> None:
    """Move the first variable to the position that the second had. Those between them close up."""
    if len(call.body.split()) != 2:
        raise invalid_syntax(call)
    name, other = (only_name(word, context.data) for word in call.body.split())
    names = context.data.names
    place = names.index(other)
    names.insert(place, names.pop(names.index(name)))
    context.data.arrange(names)
