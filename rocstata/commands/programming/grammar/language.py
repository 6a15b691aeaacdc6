"""The commands of a do-file that are about the run itself: macros, settings and control."""

from rocstata.syntax.grammar import Conduct, Excludes, Grammar, InLogs
from rocstata.syntax.options import Option

_PERMANENTLY = Option("PERManently", "no different: a setting lasts for the run")


def _setting(name: str, summary: str, value: str, *options: Option, writes: str = "") -> Grammar:
    word = name.lower()
    return Grammar(
        f"SEt {name}",
        f"programming.settings:set_{word}",
        summary,
        (f"set {word} {value}",),
        options,
        conduct=Conduct(writes=writes),
    )


def _raw(name: str, runner: str, summary: str, writes: str, *usage: str) -> Grammar:
    return Grammar(name, f"programming.{runner}", summary, usage, raw=True, conduct=Conduct(writes=writes))


_DEFINITIONS = (
    _raw(
        "LOCal",
        "macros:run_local",
        "Define a local macro.",
        "local:<first>",
        "local name [text | =exp | :function | ++name]",
    ),
    _raw(
        "GLobal",
        "macros:run_global",
        "Define a global macro.",
        "global:<first>",
        "global name [text | =exp | :function]",
    ),
    _raw("SCAlar drop", "scalars:drop_scalars", "Forget scalars.", "scalar:<body>", "scalar drop names|_all"),
    _raw("SCAlar List", "scalars:list_scalars", "Show scalars.", "", "scalar list [names]"),
    _raw("SCAlar DIr", "scalars:list_scalars", "The same as scalar list.", "", "scalar dir [names]"),
    _raw(
        "SCAlar",
        "scalars:define_scalar",
        "Define a scalar.",
        "scalar:<target> matrix:<target>",
        "scalar [define] name = exp",
    ),
)

_SETTINGS = (
    _setting("SEed", "Seed the generator in use.", "#", writes="rng"),
    _setting("rng", "Choose the generator.", "default|mt64|kiss32", writes="generator"),
    _setting("rngstate", "Put the generator back in a state that c(rngstate) gave.", "state", writes="rng"),
    _setting(
        "varabbrev",
        "Allow or forbid abbreviated variable names.",
        "on|off",
        _PERMANENTLY,
        writes="setting:varabbrev",
    ),
    _setting("Level", "Set the default confidence level.", "#", _PERMANENTLY, writes="setting:level"),
    _setting("LInesize", "Set the width at which lines wrap.", "#"),
    _setting("MOre", "Accepted; output is never paged.", "on|off", _PERMANENTLY),
    _setting("scheme", "Set the default look of graphs.", "name", _PERMANENTLY)._replace(
        in_logs=InLogs(of_installation=True)
    ),
    Grammar(
        "SEt OBs",
        "data.rows:set_obs",
        "Add empty rows.",
        ("set obs #",),
        conduct=Conduct(changes_data=True, writes="rows"),
        in_logs=InLogs(data="starts"),
    ),
)


_FRAME = (
    Grammar(
        "preserve",
        "programming.preserve:run_preserve",
        "Keep a copy of the data, for restore.",
        ("preserve",),
        takes_body=False,
        conduct=Conduct(writes="preserve"),
        lacks="changed",
    ),
    Grammar(
        "restore",
        "programming.preserve:run_restore",
        "Bring back the preserved data.",
        ("restore [, not|preserve]",),
        (Option("not", "forget the copy instead"), Option("PREServe", "keep the copy too")),
        (Excludes("not", "preserve"),),
        takes_body=False,
        conduct=Conduct(writes="preserve !not?data !not?source"),
    ),
    _raw("tempvar", "preserve:run_tempname", "Name temporary variables.", "tempname:<body>", "tempvar names"),
    _raw(
        "tempname",
        "preserve:run_tempname",
        "Name temporary scalars or matrices.",
        "tempname:<body>",
        "tempname names",
    ),
    _raw("tempfile", "preserve:run_tempfile", "Name temporary files.", "tempfile:<body>", "tempfile names"),
)

GRAMMARS = tuple(
    grammar.with_conduct(reports=grammar.name in ("scalar list", "scalar dir"))
    for grammar in (*_DEFINITIONS, *_SETTINGS, *_FRAME)
)
