"""The blocks, prefixes and other commands that steer the interpreter, declared as any command is.

Their runners are in this package, and are given the session in place of its context.
"""

from typing import Any

from rocstata.syntax.arguments import text_named
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, InLogs, InShell
from rocstata.syntax.options import Option


def _control(name: str, runner: str, summary: str, *usage: str, writes: str = "", **more: Any) -> Grammar:
    return Grammar(
        name, runner, summary, usage, conduct=Conduct(writes=writes, reports=False), raw=True
    )._replace(**more)


def _prefix(name: str, summary: str, writes: str = "") -> Grammar:
    word = name.lower()
    usage = f"{word}[:] command", f"{word} {{ ... }}"
    return _control(
        name, f"prefixes:run_{word}", summary, *usage, writes=writes, prefix="word", block="braces"
    )


def _by(name: str, runner: str, summary: str, writes: str) -> Grammar:
    return _control(
        name,
        runner,
        summary,
        f"{name.lower()} varlist [(varlist)] [, sort rc0]: command",
        writes=writes,
        options=(Option("Sort", "sort the data first"), Option("rc0", "go on after a group that fails")),
        prefix="colon",
        raw=False,
    )


def _block(name: str, runner: str, summary: str, *usage: str, writes: str = "") -> Grammar:
    return _control(name, runner, summary, *usage, writes=writes, block="braces")


def _file_runner(name: str, summary: str, arguments: str = "", writes: str = "everything") -> Grammar:
    word = name.lower()
    usage = f"{word} filename {arguments}".strip()
    return _control(
        name, f"do_files:run_{word}", summary, usage, writes=writes, in_shell=InShell(needs_data=False)
    )


# The commands that other parts of the interpreter, and `verify`, must tell apart have names here.
BRACES = _block("{", "branches:run_braces", "Run commands as one.", "{ ... }")
PROGRAM_CALL = _control("", "programs:call_program", "Run a program.", "name [arguments]")
ADD_ON_CALL = _control("", "add_ons:call_add_on", "Run the program of an ado-file.", "name [arguments]")
QUIETLY = _prefix("QUIetly", "Hide a command's output.")
NOISILY = _prefix("Noisily", "Show a command's output inside quietly.")
CAPTURE = _prefix("CAPture", "Hide a command's output and errors, and put its return code in _rc.", "rc")
VERSION = _control(
    "VERSion",
    "prefixes:run_version",
    "Choose a release's generator.",
    "version [#]",
    "version #: command",
    writes="body?generator",
    in_shell=InShell(needs_data=False),
    in_logs=InLogs(of_installation=True),
    prefix="colon",
    block="braces",
)
IF = _block("if", "branches:run_if", "Run commands if a condition holds.", "if exp { ... }", writes="else")
ELSE = _block("else", "branches:run_else", "Run commands if it did not.", "else { ... }", writes="else")
LOOPS = (
    _block(
        "foreach",
        "loops:run_foreach",
        "Loop over a list.",
        "foreach name in list { ... }",
        "foreach name of local|global|varlist|newlist|numlist list { ... }",
        writes="local:<first>",
    ),
    _block(
        "FORValues",
        "loops:run_forvalues",
        "Loop over numbers.",
        "forvalues name = #/# { ... }",
        writes="local:<first>",
    ),
    _block("while", "loops:run_while", "Loop while a condition holds.", "while exp { ... }"),
)
EXIT = _control(
    "Exit", "do_files:run_exit", "End the program or do-file.", "exit [#] [, clear STATA]", writes="exit"
)
INPUT = _control(
    "INPut",
    "input_rows:run",
    "Type in data.",
    "input [type] newvar ..., then rows, then end",
    writes="data",
    block="text",
    in_logs=InLogs(data="starts"),
).with_conduct(changes_data=True)
DO = _file_runner("do", "Run another do-file, and echo it.", "[arguments] [, nostop]")
RUN = _file_runner("RUn", "Run another do-file silently.", "[arguments] [, nostop]")
INCLUDE = _file_runner("include", "Run another do-file with this one's locals.", writes="everything local:*")
FILE_RUNNERS = DO, RUN, INCLUDE

GRAMMARS = (
    QUIETLY,
    NOISILY,
    CAPTURE,
    _by("by", "by_prefix:run_by", "Repeat a command for each group.", "Sort?order"),
    _by("BYSort", "by_prefix:run_bysort", "Sort, then repeat a command for each group.", "order"),
    VERSION,
    IF,
    ELSE,
    *LOOPS,
    _control(
        "continue",
        "loops:run_continue",
        "Go on to the next turn of a loop.",
        "continue [, break]",
        writes="continue",
        options=(Option("break", "leave the loop"),),
        takes_body=False,
        raw=False,
    ),
    EXIT,
    INPUT,
    _control(
        "PRogram drop",
        "programs:drop_programs",
        "Forget programs.",
        "program drop names|_all",
        writes="program:<body>",
    ),
    _control(
        "PRogram",
        "programs:define_program",
        "Define a program.",
        "program [define] name [, options], then commands, then end",
        writes="program:<last>",
        options=(
            Option("Rclass", "it sets r() with return"),
            Option("Eclass", "it sets e() with ereturn"),
            Option("Sclass", "it sets s() with sreturn"),
            Option("Nclass", "it sets none of these; the default"),
            Option("SORTpreserve", "put the rows back in their order when it ends"),
            Option("BYable", "accepted; a call after by is passed over", text_named("recall|onecall")),
            Option("PROPerties", "accepted; no command here asks for them", text_named("names")),
        ),
        rules=(Excludes("rclass", "eclass"), Excludes("rclass", "sclass"), Excludes("eclass", "sclass")),
        lacks="plugin using",
        block="commands",
        raw=False,
    ),
    *FILE_RUNNERS,
    _control(
        "adopath",
        "add_ons:run_adopath",
        "Add a folder in which to look for ado-files, or remove one.",
        "adopath +|++|- folder",
        writes="body?setting:adopath",
    ),
    _control(
        "sysdir set",
        "add_ons:run_sysdir_set",
        "Look for ado-files in this folder too.",
        "sysdir set PERSONAL|PLUS|SITE folder",
        writes="setting:adopath",
    ),
)
