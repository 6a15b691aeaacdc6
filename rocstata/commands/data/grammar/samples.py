"""The commands that draw samples of the rows, declare their time structure, or set the default type."""

from rocstata.syntax.arguments import NEWVAR, TEXT, VARLIST, VARNAME
from rocstata.syntax.grammar import Conduct, Excludes, Grammar, Needs
from rocstata.syntax.options import Option

# The options that give the time variable a format, with the letter of that format.
TIME_UNITS = {
    "Clocktime": "c",
    "Daily": "d",
    "Weekly": "w",
    "Monthly": "m",
    "Quarterly": "q",
    "Halfyearly": "h",
    "Yearly": "y",
    "Generic": "g",
}
_TIME_OPTIONS = (
    *(Option(name, f"give the time variable the format %t{letter}") for name, letter in TIME_UNITS.items()),
    Option("Format", "give the time variable this format", TEXT._replace(placeholder="%fmt")),
    Option(
        "DELta",
        "the length of a period, as in delta(5) or delta(2 hours)",
        TEXT._replace(placeholder="# [units]"),
    ),
    Option("clear", "forget the declaration"),
    Option("noquery", "do not report the declaration"),
)

GRAMMARS = (
    Grammar(
        "sample",
        "data.samples:run_sample",
        "Keep a random percentage or number of the rows.",
        ("sample # [if] [in] [, count by(varlist)]",),
        (
            Option("Count", "# is a number of rows, not a percentage"),
            Option("by", "draw within each of these groups", VARLIST),
        ),
        qualifiers=True,
        conduct=Conduct(changes_data=True, writes="rows rng", reports=False, by="rows"),
    ),
    Grammar(
        "bsample",
        "data.samples:run_bsample",
        "Replace the data by a sample drawn with replacement.",
        ("bsample [exp] [if] [in] [, options]",),
        (
            Option("STRata", "draw within each of these groups", VARLIST),
            Option("CLuster", "draw whole clusters", VARLIST),
            Option("IDcluster", "number the drawn clusters in this new variable", NEWVAR),
            Option("Weight", "keep the data, and put how often each row was drawn in this variable", VARNAME),
        ),
        (Needs("idcluster", "cluster"), Excludes("idcluster", "weight")),
        qualifiers=True,
        conduct=Conduct(
            changes_data=True, writes="rng !Weight?rows change:<Weight()> new:<IDcluster()>", reports=False
        ),
    ),
    Grammar(
        "tsset",
        "data.time_settings:run",
        "Declare the time variable, for L., F. and D., and sort by it.",
        ("tsset [panelvar] timevar [, options]", "tsset [, clear]"),
        _TIME_OPTIONS,
        conduct=Conduct(writes="r order notes timing", reports=False),
    ),
    Grammar(
        "xtset",
        "data.time_settings:run",
        "Declare the panel variable and, for L., F. and D., the time variable.",
        ("xtset panelvar [timevar] [, options]", "xtset [, clear]"),
        _TIME_OPTIONS,
        conduct=Conduct(writes="r order notes timing", reports=False),
    ),
    Grammar(
        "SEt TYpe",
        "data.assignment:set_type",
        "Choose the type of new numeric variables.",
        ("set type float|double [, permanently]",),
        (Option("PERManently", "as in Stata, but no setting outlasts a run"),),
        conduct=Conduct(writes="setting:type", reports=False),
    ),
)
