"""Slips that only a shell invites, caught before the work starts."""

import re
from collections.abc import Iterable
from contextlib import suppress

from rocstata.cli.outputs import Outputs
from rocstata.commands.common.true_status import is_binary
from rocstata.data.missing import is_missing
from rocstata.errors import StataError
from rocstata.files import check_writable, named_path
from rocstata.interpreter.lines import block_kind, find_command, parse_command
from rocstata.runtime.context import Context
from rocstata.runtime.settings import DEFAULT_VERSION
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import Binary, Name
from rocstata.syntax.scanning import partition, unquote
from rocstata.syntax.statements import statements

_MAY_MOVE_OR_END = re.compile(r"(?<!\S)(cd|chdir|exit|do|run|include)(?![\w.])")


def check_targets(calls: Iterable[Call], outputs: Outputs) -> None:
    """Refuse now a file that a later line could not write, rather than after a long bootstrap."""
    for call in calls:
        if call.grammar.name == "log using":
            _check_log(call, outputs)
        names = [
            partition(typed.argument or "", ",")[0] for typed in call.graph_options if typed.name == "saving"
        ]
        if call.grammar.in_shell.writes_file:
            names.append(call.body if call.using is None else call.using)
        for path in map(named_path, filter(None, map(unquote, names))):
            # A folder's name is no obstacle, since the command adds an extension.
            if not path.is_dir():
                check_writable(path)


def check_logs(do_file: str, outputs: Outputs) -> None:
    """Refuse at the start a plain `log using` of a flag's file. Any other is refused when its line is reached."""
    if not outputs.targets:
        return
    with suppress(StataError):  # running the file will report it in its turn
        for statement in statements(do_file, "", block_kind):
            text = statement.line.text
            if any(_MAY_MOVE_OR_END.search(line.text) for line in (statement.line, *statement.inner_lines())):
                return
            if (
                (found := find_command(text))
                and found.grammar.name == "log using"
                and not re.search("[$`]", text)
            ):
                _check_log(parse_command(text, DEFAULT_VERSION), outputs)


def _check_log(call: Call, outputs: Outputs) -> None:
    from rocstata.commands.files.logs import log_path

    outputs.refuse_clash(log_path(call), "log using")


def warn_of_lost_comparison(call: Call, context: Context) -> None:
    """Warn if a condition ends in a bare variable that is not 0 or 1, as when the shell has taken its comparison.

    Unquoted, `if age>50` reaches us as `if age`, and the shell writes the output to a file called 50.
    """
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
