"""The syntax of `bootstrap`, `estat bootstrap` and `bstat`."""

from typing import NamedTuple

from rocstata import limits
from rocstata.commands.common.options import LEVEL_OPTION
from rocstata.commands.models.grammar.shared import LACKING_DISPLAY_OPTIONS, RATIO_OPTIONS, REPORTING_OPTIONS
from rocstata.syntax.arguments import (
    FILENAME,
    INTEGER,
    NEWVAR,
    SEED,
    TEXT,
    VARLIST,
    Argument,
    checked,
    limited,
    text_named,
)
from rocstata.syntax.grammar import Conduct, Grammar, InShell
from rocstata.syntax.options import Option, read_options, split_options
from rocstata.syntax.scanning import partition


class ReplicateFile(NamedTuple):
    """The argument of saving()."""

    name: str
    replace: bool
    double: bool


def _positive(name: str) -> Argument:
    return checked(INTEGER, lambda number: number > 0, f"{name}() must be a positive integer")


_FILE_OPTIONS = (
    Option("replace", "overwrite the file"),
    Option("DOUBle", "keep the replicates in double precision"),
    Option("EVery", "how often Stata writes; the finished file is the same", _positive("every")),
)


def _replicate_file(text: str) -> ReplicateFile:
    name, _, rest = partition(text, ",")
    given = read_options(split_options(rest), _FILE_OPTIONS)
    return ReplicateFile(str(FILENAME.read(name)), "replace" in given, "double" in given)


REPLICATE_FILE = Argument("filename[, replace double every(#)]", _replicate_file)
_TIES = Option("TIEs", "in BC and BCa intervals, count a replicate equal to the estimate as a half")
_MSE = Option("mse", "measure the variance around the estimate, not around the mean of the replicates")
_NO_LEGEND = Option("NOLegend", "hide the command and the expressions above the table")

# What a replay may ask for.
TABLE_OPTIONS = (
    *REPORTING_OPTIONS,
    _NO_LEGEND,
    Option("TItle", "the title above the table", TEXT),
    *RATIO_OPTIONS,
    Option("coef", "show coefficients, even after logistic"),
)

_BOOTSTRAP = Grammar(
    "bootstrap",
    "resampling.bootstrap:run",
    "Run a command or program on resampled data, for standard errors and intervals.",
    usage=("bootstrap [[name=]expression ...] [, options]: command", "bootstrap [, table_options]"),
    options=(
        Option(
            "Reps",
            "replications; 50 by default",
            limited(
                checked(INTEGER, lambda count: count > 1, "reps() must be an integer greater than 1"),
                limits.REPLICATES,
            ),
        ),
        Option("seed", "seed the generator first", SEED),
        Option("STRata", "draw within each of these groups", VARLIST),
        Option("CLuster", "draw whole clusters; by default those that the command names", VARLIST),
        Option("IDcluster", "number the drawn clusters in this variable, for the command to use", NEWVAR),
        Option("SIze", "rows or clusters to draw from each stratum; all by default", _positive("size")),
        Option(
            "SAving",
            "save the replicates, for bstat",
            REPLICATE_FILE,
        ),
        Option("bca", "run a jackknife too, for the BCa intervals of estat bootstrap"),
        _TIES,
        _MSE,
        Option("reject", "count a replicate as failed if this is true of it", text_named("exp")),
        Option("nodrop", "resample every row, whatever if, in and e(sample) say"),
        Option("force", "allow weights in the command"),
        Option("nowarn", "do not warn that the command sets no e(sample)"),
        Option("nodots", "hide the dots"),
        Option("dots", "print a dot for each replicate; the default"),
        Option("dots", "print a dot for every so many replicates", _positive("dots")),
        Option("NOIsily", "show what the command prints in each replicate"),
        *TABLE_OPTIONS,
    ),
    examples=("rocstata bootstrap examples/study.dta 'r(area), reps(200) seed(1): roctab d y1'",),
    prefix="colon",
    conduct=Conduct(writes="r e rng file:<SAving()>"),
    lacks=f"TRace Verbose group JACKknifeopts shr RRr {LACKING_DISPLAY_OPTIONS}",
)

GRAMMARS = (
    _BOOTSTRAP,
    _BOOTSTRAP._replace(
        spelling="bs",
        summary="The same as bootstrap.",
        usage=("bs [[name=]expression ...] [, options]: command",),
        examples=(),
    ),
    Grammar(
        "estat BOOTstrap",
        "resampling.reports:estat_bootstrap",
        "The intervals of the last bootstrap, bstat, comproc or rocglm.",
        usage=("estat bootstrap [, options]",),
        options=(
            Option("bc", "bias-corrected intervals; the default"),
            Option("bca", "bias-corrected and accelerated intervals, after bootstrap's option bca"),
            Option("NORmal", "normal intervals"),
            Option("Percentile", "percentile intervals"),
            Option("all", "every interval that there is"),
            Option("NOHeader", "hide the header"),
            _NO_LEGEND,
        ),
        examples=("comproc examples/study.dta d y1 y2 --then 'estat bootstrap, percentile'",),
        takes_body=False,
        conduct=Conduct(writes="r"),
        lacks="Verbose",
    ),
    Grammar(
        "bstat",
        "resampling.reports:bstat",
        "Summarize saved replicates: those of a saving(), resfile() or bsave(), or the data in memory.",
        usage=("bstat [varlist] [using filename] [, options]",),
        options=(
            Option("Stat", "the estimates, if the file does not hold them", text_named("matrix")),
            Option("accel", "the accelerations for BCa intervals, likewise", text_named("matrix")),
            Option(
                "n", "the size of the sample", checked(INTEGER, lambda size: size > 0, "n() must be positive")
            ),
            _TIES,
            _MSE,
            LEVEL_OPTION,
        ),
        examples=("comproc examples/study.dta 'd y1 y2, resfile(reps) replace' --then 'bstat using reps'",),
        in_shell=InShell(needs_data=False),
        using=True,
        conduct=Conduct(writes="r e"),
        lacks="NOTABle NOHeader NOLegend Verbose TItle",
    ),
)
