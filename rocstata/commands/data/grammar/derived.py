"""The commands that make a variable from groups of rows: `egen`, and those for quantiles."""

import math
import re

from rocstata.commands.data.grammar.arguments import NAME, VARLIST_OR_NONE, positive
from rocstata.syntax.arguments import (
    INTEGER,
    NEWVAR,
    NUMLIST,
    REAL,
    TEXT,
    VARNAME,
    Argument,
    checked,
)
from rocstata.syntax.grammar import Conduct, Excludes, Grammar
from rocstata.syntax.numlists import parse_numlist
from rocstata.syntax.options import Option


def _percent(argument: Argument, name: str) -> Argument:
    return checked(argument, lambda percent: 0 < percent < 100, f"{name}() must be between 0 and 100")


def _breaks(text: str) -> tuple[float, ...]:
    numbers, open_top = re.subn(r"[\s,]+\.\s*$", "", text)
    return (*parse_numlist(numbers), *[math.inf] * open_top)


_DEVIATION = checked(REAL, lambda deviation: deviation > 0, "sd() must be positive")

# Where two options share an abbreviation, the one that takes any text comes first. The runner then
# reads them again, with only those of the function.
_EGEN_OPTIONS = (
    Option("by", "work within the groups of these variables", VARLIST_OR_NONE),
    Option("Missing", "group, tag, mode, min, max: count missing as a value; totals: missing if all are"),
    Option("Format", "concat: the format of numbers", TEXT._replace(placeholder="%fmt")),
    Option("Punct", "concat, ends: what stands between the parts", TEXT),
    Option("Decode", "concat: use value labels"),
    Option("MAXLength", "concat: cut value labels to this length", positive("maxlength")),
    Option("Head", "ends: what precedes the first blank; the default"),
    Option("Tail", "ends: what follows the first blank"),
    Option("Last", "ends: what follows the last blank"),
    Option("TRim", "ends: remove outer blanks"),
    Option("p", "pctile, rowpctile: the percentile; 50 by default", _percent(REAL, "p")),
    Option("prop", "pc: proportions, not percentages"),
    Option("Field", "rank: 1 + the number of higher values"),
    Option("Track", "rank: 1 + the number of lower values"),
    Option("Unique", "rank: break ties by row order"),
    Option("Mean", "std: the mean of the result; 0 by default", REAL),
    Option("sd", "std: its standard deviation; 1 by default", _DEVIATION),
    Option("Std", "std: the older name of sd()", _DEVIATION),
    Option("MINmode", "mode: the lowest of several"),
    Option("MAXmode", "mode: the highest of several"),
    Option("NUMmode", "mode: which of several, from the lowest", positive("nummode")),
    Option("at", "cut: the breaks, ascending; a last . leaves the top open", Argument("numlist", _breaks)),
    Option("Group", "cut: this many groups of equal size", positive("group")),
    Option("ICodes", "cut: codes 0, 1, ... in place of the left breaks"),
    Option("Label", "cut, group: label the codes"),
    Option("Label", "group: label the codes, under this name", TEXT._replace(placeholder="name[, replace]")),
    Option("LName", "group: the older form of label()", NAME),
    Option("autotype", "group: use the smallest integer type"),
    Option("From", "seq: the first number; 1 by default", INTEGER),
    Option("To", "seq: the number after which to start again", INTEGER),
    Option("Block", "seq: how often each number is repeated", positive("block")),
    Option("Truncate", "group: cut each part of a label to this length", positive("truncate")),
    Option(
        "Values",
        "anycount, anymatch, anyvalue: the integers to look for",
        checked(NUMLIST, lambda value: value == int(value), "values() must be a list of integers"),
    ),
    Option("Strok", "rownonmiss: allow string variables"),
)

_PARTS = Option(
    "Nquantiles",
    "how many groups the quantiles make; 2 by default",
    checked(INTEGER, lambda count: count >= 2, "nquantiles() must be greater than or equal to 2"),
)
_ALTDEF = Option("ALTdef", "interpolate between the two nearest values")
_UNWEIGHTED = Excludes("altdef", "weights", "altdef option cannot be used with weights")
_WEIGHTS = ("aweight", "fweight", "pweight")

GRAMMARS = (
    Grammar(
        "egen",
        "data.egen.command:run",
        "Make a variable from a group of rows, or from several variables.",
        (
            "egen [type] newvar = count|iqr|kurt|mad|max|mdev|mean|median|min(exp) [if] [in] [, options]",
            "egen [type] newvar = mode|pc|pctile|rank|sd|skew|std|total|cut(exp) [if] [in] [, options]",
            "egen [type] newvar = rowfirst|rowlast|rowmax|rowmean|rowmedian|rowmin(varlist) [if] [in]",
            "egen [type] newvar = rowmiss|rownonmiss|rowpctile|rowsd|rowtotal(varlist) [if] [in] [, options]",
            "egen [type] newvar = anycount|anymatch|anyvalue|diff(varlist) [if] [in] [, options]",
            "egen [type] newvar = group|tag|concat|ends(varlist) [if] [in] [, options]",
            "egen [type] newvar = seq()|fill(numlist) [, options]",
        ),
        _EGEN_OPTIONS,
        examples=("egen usual = mean(y1), by(site)", "egen band = cut(age), group(4) label"),
        qualifiers=True,
        conduct=Conduct(
            changes_data=True,
            writes="new:<target> LName?labels labels:<Label()>",
            reports=False,
            any_order=True,
            by="rows",
        ),
        # Those of the functions that we lack, most of which are egenmore's.
        lacks="Nquantiles Percentiles Weights ALTdef NOMISS keep omit char COVariance Spearman taua taub Cond "
        "FActor Lags Coef Normalise a Base REVerse GAP Day WORK Lag Width STart Frequency PERCENT DENsity "
        "Find Replace Number INSensitive String Word MAXimum MINimum ALLmiss ANYmiss",
    ),
    Grammar(
        "xtile",
        "data.quantiles:run_xtile",
        "Number the quantile groups of a variable.",
        ("xtile newvar = exp [if] [in] [weight] [, options]",),
        (_PARTS, Option("Cutpoints", "cut at the values of this variable", VARNAME), _ALTDEF),
        (
            Excludes("nquantiles", "cutpoints"),
            Excludes("altdef", "cutpoints"),
            Excludes("cutpoints", "weights", "weights are not allowed with cutpoints()"),
            _UNWEIGHTED,
        ),
        examples=("xtile quarter = y1, nquantiles(4)",),
        qualifiers=True,
        weights=_WEIGHTS,
        conduct=Conduct(changes_data=True, writes="new:<target>", reports=False, any_order=True),
    ),
    Grammar(
        "pctile",
        "data.quantiles:run_pctile",
        "Put quantiles in the first rows of a new variable.",
        ("pctile [type] newvar = exp [if] [in] [weight] [, options]",),
        (_PARTS, Option("Genp", "put their percentages in this variable", NEWVAR), _ALTDEF),
        (_UNWEIGHTED,),
        qualifiers=True,
        weights=_WEIGHTS,
        conduct=Conduct(changes_data=True, writes="new:<target> new:<Genp()> r", reports=False),
    ),
    Grammar(
        "_pctile",
        "data.quantiles:store_percentiles",
        "Store quantiles in r(r1), r(r2) and so on.",
        ("_pctile varname [if] [in] [weight] [, options]",),
        (
            _PARTS,
            Option("Percentiles", "the percentages, ascending", _percent(NUMLIST, "percentiles")),
            _ALTDEF,
        ),
        (Excludes("nquantiles", "percentiles"), _UNWEIGHTED),
        examples=("_pctile y1 if d == 0, percentiles(90 95)",),
        qualifiers=True,
        weights=_WEIGHTS,
        conduct=Conduct(writes="r", reports=False, any_order=True),
    ),
)
