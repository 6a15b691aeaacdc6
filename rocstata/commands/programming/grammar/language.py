"""The commands of a do-file that are about the run itself: macros, settings and control."""

from rocstata.syntax.grammar import Grammar
from rocstata.syntax.options import Option

_PERMANENTLY = Option("PERManently", "no different: a setting lasts for the run")


def _setting(name: str, summary: str, value: str, *options: Option) -> Grammar:
    word = name.lower()
    return Grammar(
        f"SEt {name}", f"programming.settings:set_{word}", summary, (f"set {word} {value}",), options
    )


def _raw(name: str, runner: str, summary: str, *usage: str) -> Grammar:
    return Grammar(name, f"programming.{runner}", summary, usage, raw=True)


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
    Grammar("SEt OBs", "data.rows:set_obs", "Add empty rows.", ("set obs #",), changes_data=True),
    Grammar(
        "VERSion",
        "programming.versions:run_version",
        "Choose a release's generator.",
        ("version [#]", "version #: command"),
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
    _raw("Exit", "flow:run_exit", "End the do-file.", "exit [#] [, clear STATA]"),
)

GRAMMARS = (*_DEFINITIONS, *_SETTINGS, *_CONTROL)
