"""The commands that read and write Stata's own files, and `clear`."""

from rocstata.commands.common.options import REPLACE_FILE
from rocstata.syntax.arguments import INTEGER, checked
from rocstata.syntax.grammar import Conduct, Grammar, InLogs, InShell
from rocstata.syntax.options import Option

CLEAR = Option("clear", "replace the data in memory; always implied")
CLEARABLE = (
    "all",
    "results",
    "matrix",
    "programs",
    "frames",
    "mata",
    "ado",
    "rngstream",
    "collect",
    "python",
)

_NO_LABELS = Option("NOLabel", "leave out the value labels")
_USE_OPTIONS = (CLEAR, Option("replace", "the same as clear"), _NO_LABELS)
_SAVE_OPTIONS = (
    REPLACE_FILE,
    _NO_LABELS,
    Option("Orphans", "keep the value labels that no variable uses"),
    Option("emptyok", "save even if there are no variables"),
)
_OLD_VERSION = checked(INTEGER, lambda version: 11 <= version <= 19, "version() must be 11 to 19")


def reading(grammar: Grammar) -> Grammar:
    """A command that replaces the data, and prints at most a count of them."""
    writes = "data source" if grammar.conduct.writes == "everything" else grammar.conduct.writes
    return grammar.with_conduct(changes_data=True, writes=writes, reports=False)._replace(
        in_shell=InShell(needs_data=False), in_logs=InLogs(data=grammar.in_logs.data or "loads")
    )


def _example_data(name: str) -> Grammar:
    return Grammar(
        name,
        "files.read:run_webuse",
        "Read the file of --data, or one of this name in the working folder.",
        (f"{name} name [if] [in] [, clear]",),
        _USE_OPTIONS,
        qualifiers=True,
    )


_READING = (
    Grammar(
        "Use",
        "files.read:run_use",
        "Read a .dta file.",
        ("use filename [if] [in] [, clear]", "use [varlist] [if] [in] using filename [, clear]"),
        _USE_OPTIONS,
        qualifiers=True,
        using=True,
    ),
    _example_data("webuse"),
    _example_data("sysuse"),
    Grammar(
        "clear",
        "files.clear:run",
        "Forget the data, or other things that are held in memory.",
        (f"clear [{'|'.join(CLEARABLE)}]",),
        conduct=Conduct(
            writes="data source body?r body?e body?matrix:* body?scalar:* body?estimates:* body?program:* "
            "body?graph:* body?posting:*"
        ),
        in_logs=InLogs(data="starts"),
    ),
)

_WRITING = (
    Grammar(
        "SAve",
        "files.write:run_save",
        "Write a .dta file.",
        ("save [filename] [, options]",),
        _SAVE_OPTIONS,
        lacks="all old INTERcooled",
    ),
    Grammar(
        "saveold",
        "files.write:run_saveold",
        "Write a .dta file that an older Stata can read.",
        ("saveold filename [, options]",),
        (
            *_SAVE_OPTIONS,
            Option("Version", "the oldest Stata that is to read it; 13 by default", _OLD_VERSION),
        ),
        lacks="all",
    ),
)

GRAMMARS = (
    *map(reading, _READING),
    *(
        each._replace(
            conduct=Conduct("file:<first> !body?file body?source", reports=False),
            in_shell=InShell(writes_file=True),
        )
        for each in _WRITING
    ),
)
