"""`asdoc`, of Attaullah Shah's package, which copies a command's table to a Word file."""

from rocstata.commands.models.estimator import estimator_in
from rocstata.errors import StataError, Unsupported
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, split_at_options
from rocstata.syntax.options import split_options

_OWN_OPTIONS = frozenset(
    {"replace", "append", "save", "title", "dec", "fs", "font", "fhr", "fhc", "label", "abb", "tzok"}
    | {"nest", "reset", "cnames", "stat", "add", "rep", "drop", "keep", "setstars", "nonum"}
)


def run(call: Call, context: Context) -> None:
    """Run the model or ROC command after `asdoc`, since later lines need its results, and pass over the Word file.

    Any other command is passed over whole: for `summarize`, `tabulate` and the like, asdoc has a syntax of its own.
    """
    lacking = Unsupported("command asdoc is unrecognized", 199, "for a Word file, use --table or --report")
    main, options = split_at_options(call.inner)
    if context.by or not main.strip():
        raise lacking
    kept = [each.text for each in split_options(options) if each.name not in _OWN_OPTIONS]
    line = f"{main.strip()}{', ' * bool(kept)}{' '.join(kept)}"
    try:
        inner = context.interpreter.parse(line)
    except StataError:
        raise lacking from None
    if not inner.grammar.conduct.roc_result and not estimator_in(inner.grammar):
        raise lacking
    context.interpreter.run_call(inner)
    own = [each.text for each in split_options(options) if each.name in _OWN_OPTIONS]
    context.interpreter.run_line(f"asdoc, {' '.join(own)}")
