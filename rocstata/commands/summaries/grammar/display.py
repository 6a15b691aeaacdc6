"""The syntax of `display`, and of the commands that list stored results."""

from rocstata.commands.common.options import NUMBER_FORMAT
from rocstata.syntax.arguments import text_named
from rocstata.syntax.grammar import Conduct, Grammar, InLogs, InShell
from rocstata.syntax.options import Option

GRAMMARS = (
    Grammar(
        "RETurn LIst",
        "summaries.stored_results:return_list",
        "List the results in r().",
        usage=("return list",),
        lacks="all",
        conduct=Conduct(writes=""),
    ),
    Grammar(
        "ERETurn LIst",
        "summaries.stored_results:ereturn_list",
        "List the results in e().",
        usage=("ereturn list",),
        lacks="all",
        conduct=Conduct(writes=""),
    ),
    Grammar(
        "MATrix List",
        "summaries.stored_results:matrix_list",
        "Show a matrix, such as e(b) or r(V).",
        usage=("matrix list name [, options]",),
        options=(
            Option("Format", "format of the elements; %10.0g by default", NUMBER_FORMAT),
            Option("TItle", "words to put after the name", text_named("text")),
            Option("NOHAlf", "show all of a symmetric matrix"),
            Option("NOHeader", "leave out the name and size"),
            Option("NONames", "leave out the row and column names"),
            Option("NOBlank", "leave out the blank line above"),
        ),
        lacks="NODOTZ",
        conduct=Conduct(writes=""),
    ),
    Grammar(
        "DIsplay",
        "summaries.display:run",
        "Show strings and the values of expressions.",
        usage=(
            'display ["string"] [[%fmt] exp] [as text|result|error] '
            "[_newline[(#)]] [_column(#)] [_skip(#)] [_dup(#)] [_char(#)] [_continue] ...",
        ),
        raw=True,
        in_logs=InLogs(prints_own_text=True),
        in_shell=InShell(needs_data=False),
        conduct=Conduct(writes=""),
    ),
)
