"""`eststo`, of Ben Jann's estout package, which fits a model and stores it in one line."""

from rocstata.commands.models.estimates import discard, new_name, store_active
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.unknown import fits

# The global macro in which eststo keeps the names that it stored.
_NAMES = "eststo"


def run(call: Call, context: Context) -> None:
    """Run the command after the colon, if any, and store the active fit.

    A fit that is unknown still takes its name or number, so that later ones get theirs.
    """
    name = new_name(call) if call.body else ""
    if call.inner:
        context.interpreter.run_line(call.inner)
    if not name and (cause := context.named.globals.marks.cause_of(_NAMES)):
        context.named.fits.marks.mark("est*", cause)
        return
    names = _names(context)
    # eststo numbers a fit by its place among all that it holds, be they named or not.
    chosen = name or f"{call.options.get('prefix', 'est').strip()}{len(names) + 1}"
    if cause := context.marks.cause_of("e()"):
        discard(chosen, context)
        context.named.fits.marks.mark(chosen, cause)
    else:
        store_active(chosen, call.options.get("title", ""), context)
    _set_names(list(dict.fromkeys([*names, chosen])), context)
    if not name:
        context.console.show([f"({chosen} stored)"])


def clear(call: Call, context: Context) -> None:
    for name in _names(context):
        discard(name, context)
    context.named.globals.discard(_NAMES)


def drop(call: Call, context: Context) -> None:
    names = _names(context)
    for word in call.body.split():
        dropped = [name for name in names if fits(name, f"est{word}" if word.isdigit() else word)]
        for name in dropped:
            discard(name, context)
            names.remove(name)
        context.console.show([f"({name} dropped)" for name in dropped] or [f"({word} not found)"])
    _set_names(names, context)


def _names(context: Context) -> list[str]:
    is_known = not context.named.globals.marks.cause_of(_NAMES)
    return context.named.globals.get(_NAMES, "").split() if is_known else []


def _set_names(names: list[str], context: Context) -> None:
    if not context.named.globals.marks.cause_of(_NAMES):
        context.named.globals[_NAMES] = " ".join(names)
