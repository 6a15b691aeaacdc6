"""Slips that only a shell invites, caught before the work starts."""

from collections.abc import Iterable

from rocstata.commands.common.true_status import is_binary
from rocstata.data.missing import is_missing
from rocstata.files import check_writable, named_path
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import Binary, Name
from rocstata.syntax.scanning import partition, unquote


def check_targets(calls: Iterable[Call]) -> None:
    """Refuse now a file that a later line could not write, rather than after a long bootstrap."""
    for call in calls:
        names = [
            partition(typed.argument or "", ",")[0] for typed in call.graph_options if typed.name == "saving"
        ]
        if call.grammar.writes_file:
            names.append(call.body if call.using is None else call.using)
        for path in map(named_path, filter(None, map(unquote, names))):
            # A folder's name is no obstacle, since the command adds an extension.
            if not path.is_dir():
                check_writable(path)


def warn_of_lost_comparison(call: Call, context: Context) -> None:
    """Unquoted, `if age>50` reaches us as `if age`, and the shell writes the output to a file called 50."""
    last = call.condition
    while isinstance(last, Binary) and last.operator in "&|":
        last = last.right
    if isinstance(last, Name) and last.name in context.data and not context.data[last.name].is_string:
        values = context.data[last.name].values
        if not is_binary(values[~is_missing(values)]):
            context.console.note(
                f"warning: `if {last.name}` is true wherever {last.name} is not 0; "
                "if you typed a > or < after it, the shell took that: put the line in quotes"
            )
