"""The commands of a do-file that are about the run itself: macros, settings, logs and control."""

from rocstata.commands.tables.common import REPLACE_FILE
from rocstata.syntax.arguments import NEWVAR
from rocstata.syntax.grammar import Excludes, Grammar
from rocstata.syntax.options import Option

_PERMANENTLY = Option("PERManently", "no different: a setting lasts for the run")


def _setting(name: str, summary: str, value: str, *options: Option) -> Grammar:
    word = name.lower()
    return Grammar(f"SEt {name}", f"general.settings:set_{word}", summary, (f"set {word} {value}",), options)


def _raw(name: str, runner: str, summary: str, *usage: str) -> Grammar:
    return Grammar(name, f"general.{runner}", summary, usage, raw=True)


_DEFINITIONS = (
    _raw(
        "LOCal", "macros:run_local", "Define a local macro.", "local name [text | =exp | :function | ++name]"
    ),
    _raw("GLobal", "macros:run_global", "Define a global macro.", "global name [text | =exp | :function]"),
    _raw("SCAlar drop", "scalars:drop_scalars", "Forget scalars.", "scalar drop names|_all"),
    _raw("SCAlar list", "scalars:list_scalars", "Show scalars.", "scalar list [names]"),
    _raw("SCAlar", "scalars:define_scalar", "Define a scalar.", "scalar [define] name = exp"),
    _raw("MATrix drop", "matrices:drop_matrices", "Forget matrices.", "matrix drop names|_all"),
    _raw("MATrix ROWNames", "matrices:name_rows", "Name a matrix's rows.", "matrix rownames name = names"),
    _raw("MATrix COLNames", "matrices:name_columns", "Name its columns.", "matrix colnames name = names"),
    _raw(
        "MATrix",
        "matrices:define_matrix",
        "Define a matrix.",
        r"matrix [define|input] name = (1, 2 \ 3, 4) | e(b) | r(V) | other['] | J(r, c, #)",
        "matrix name[row, column] = exp",
    ),
)

_SETTINGS = (
    _setting("SEed", "Seed the generator in use.", "#"),
    _setting("rng", "Choose the generator.", "default|mt64|kiss32"),
    _setting("Level", "Set the default confidence level.", "#", _PERMANENTLY),
    _setting("LInesize", "Set the width at which lines wrap.", "#"),
    _setting("MOre", "Accepted; output is never paged.", "on|off", _PERMANENTLY),
    _setting("scheme", "Set the default look of graphs.", "name", _PERMANENTLY),
    Grammar("SEt OBs", "general.rows:set_obs", "Add empty rows.", ("set obs #",), changes_data=True),
    Grammar(
        "VERSion",
        "general.versions:run_version",
        "Choose a release's generator.",
        ("version [#]", "version #: command"),
    ),
)

_LOGS = (
    Grammar(
        "log using",
        "general.logs:open_log",
        "Copy the output to a file.",
        ("log using filename [, options]",),
        (
            REPLACE_FILE,
            Option("append", "add to the file"),
            Option("Text", "write plain text; implied by a name that ends in .log or .txt"),
            Option("Smcl", "write SMCL"),
            Option("name", "name the log, to have several open", NEWVAR._replace(placeholder="name")),
            Option("NOMSG", "leave out the opening lines"),
        ),
        (Excludes("replace", "append"), Excludes("text", "smcl")),
        manages="logs",
    ),
    Grammar(
        "log Close",
        "general.logs:close_log",
        "Close a log and write it.",
        ("log close [name|_all]",),
        manages="logs",
    ),
)

# The session and the do-file runner take the blocks and prefixes first; these rows word their misuse.
_CONTROL = (
    _raw("foreach", "flow:needs_lines", "Loop over a list.", "foreach name in list { ... }"),
    _raw("FORValues", "flow:needs_lines", "Loop over numbers.", "forvalues name = #/# { ... }"),
    _raw("if", "flow:needs_lines", "Run commands if a condition holds.", "if exp { ... }"),
    _raw("else", "flow:needs_lines", "Run commands if it did not.", "else { ... }"),
    _raw("by", "flow:needs_colon", "Repeat a command for each group.", "by varlist [, sort rc0]: command"),
    _raw(
        "BYSort", "flow:needs_colon", "Sort, then repeat a command for each group.", "bysort varlist: command"
    ),
    Grammar(
        "ASsert",
        "general.describing:run_assert",
        "Stop unless a claim holds in every row.",
        ("assert exp [if] [in]",),
        (Option("Rc0", "report a false claim, but go on"), Option("Null", "stop if no row is checked")),
        qualifiers=True,
    ),
    _raw("Exit", "flow:run_exit", "End the do-file.", "exit [#] [, clear STATA]"),
)

GRAMMARS = (*_DEFINITIONS, *_SETTINGS, *_LOGS, *_CONTROL)
