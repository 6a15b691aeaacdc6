"""`set maxiter`, `set cformat`, `set pformat` and `set sformat`: the defaults of the options of those names."""

from rocstata.commands.common.options import DISPLAY_OPTIONS
from rocstata.errors import StataError
from rocstata.runtime.context import Context
from rocstata.syntax.arguments import parse_integer
from rocstata.syntax.calls import Call, read_body

_MOST_ITERATIONS = 16_000


def set_maxiter(call: Call, context: Context) -> None:
    if not 0 <= (count := read_body(call, parse_integer)) <= _MOST_ITERATIONS:
        raise StataError(f"maxiter must be between 0 and {_MOST_ITERATIONS:,}")
    context.settings.maxiter = count
    context.marks.clear("set maxiter")


def set_format(call: Call, context: Context) -> None:
    """Set one of the three formats. Without a format, the usual one comes back."""
    name = call.grammar.name.removeprefix("set ")
    argument = next(option.argument for option in DISPLAY_OPTIONS if option.name == name)
    assert argument is not None
    chosen = str(argument.read(text)) if (text := call.body.strip('" ')) else ""
    context.settings.table_formats = context.settings.table_formats._replace(**{name: chosen})
