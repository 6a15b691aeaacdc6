"""The syntax of the commands that follow rocreg and rocfit."""

from rocstata import limits
from rocstata.commands.common.options import (
    LEVEL_OPTION,
    NO_REFERENCE_LINE,
    REFERENCE_LINE_OPTIONS,
    graph_option,
)
from rocstata.commands.roc.grammar.rocreg import RATE_VARIABLES, STATISTIC_OPTIONS
from rocstata.errors import StataError
from rocstata.syntax.arguments import (
    FILENAME,
    INTEGER,
    NEWVAR,
    NUMLIST,
    VARLIST,
    VARNAME,
    Argument,
    checked,
    choice,
    limited,
    parse_level,
    text_named,
)
from rocstata.syntax.grammar import AfterFit, Conduct, Drawing, Excludes, Grammar
from rocstata.syntax.options import Option


def _read_prediction_level(text: str) -> float:
    try:
        return parse_level(text)
    except ValueError:
        raise StataError(f"{text.strip()} invalid for level()") from None
    except StataError:
        raise StataError(
            "level() must be between 10 and 99.99 inclusive, with at most two decimal places"
        ) from None


def _rates(name: str) -> Argument:
    return checked(NUMLIST, lambda rate: 0 < rate < 1, f"{name}() inputs must be in (0,1)\ninvalid syntax")


def _interval_kind(invalid: str) -> Option:
    help_text = "normal (the default), percentile or bias-corrected interval"
    return Option("btype", help_text, choice("n", "p", "bc", invalid=invalid))


_BFILE = Option("bfile", "the replicates that bsave() wrote", FILENAME)

GRAMMARS = (
    Grammar(
        "rocplot",
        "roc.rocplot:run",
        "Plot the curve that rocfit fitted.",
        usage=("rocplot [, options graph_options]",),
        options=(
            Option("CONFband", "shade a simultaneous confidence band"),
            LEVEL_OPTION,
            NO_REFERENCE_LINE,
            graph_option("PLOTOPts", "look of the observed points"),
            graph_option("LINEOPts", "look of the fitted curve"),
            graph_option("CIOPts", "look of the band; implies confband"),
            REFERENCE_LINE_OPTIONS,
            graph_option("addplot", "add plots, as twoway takes them", "plot"),
        ),
        rules=(Excludes("rlopts", "norefline", "option rlopts() is not allowed with norefline option"),),
        examples=("rocfit examples/study.dta d r1 --then 'rocplot, confband' --graph fit.pdf",),
        drawing=Drawing(),
        takes_body=False,
        conduct=Conduct(writes="r graph"),
    ),
    Grammar(
        "rocregplot",
        "roc.rocreg.plot:run",
        "Plot the curves of the last rocreg.",
        usage=("rocregplot [, options graph_options]",),
        options=(
            Option("classvars", "which classifiers; all by default", VARLIST),
            Option(
                "at", "values of the roccov() variables; others are at their means", text_named("var=# ...")
            ),
            Option("at#", "the same for several curves: at1() to at10()", text_named("var=# ...")),
            Option("roc", "after probit: estimate the curve at these false-positive rates", _rates("roc")),
            Option(
                "INVroc", "after probit: estimate its inverse at these true-positive rates", _rates("invroc")
            ),
            LEVEL_OPTION,
            _BFILE,
            _interval_kind("btype() must be n, bc, or p"),
            NO_REFERENCE_LINE,
            REFERENCE_LINE_OPTIONS,
            graph_option("PLOT#opts", "look of a classifier's points"),
            graph_option("LINE#opts", "look of a fitted curve"),
        ),
        examples=(
            "rocreg examples/study.dta 'd y1 y2, roc(.2)' --then 'rocregplot, btype(p)' --graph curves.png",
        ),
        drawing=Drawing(),
        takes_body=False,
        conduct=Conduct(writes="r graph"),
    ),
    Grammar(
        "rocreg_p",
        "roc.rocreg.predict:run",
        "The summaries of the curve that rocreg, probit fitted, at each row's covariates.",
        after=AfterFit("predict", "rocreg"),
        usage=("predict [type] newvar [if] [in] [, options]",),
        options=(
            Option("auc", "area under the curve; the default"),
            Option("roc", "true-positive rate at the false-positive rate in at()"),
            Option("invroc", "false-positive rate at the true-positive rate in at()"),
            Option("pauc", "partial area up to the false-positive rate in at()"),
            Option("at", "the variable that holds the rate", VARNAME),
            Option("classvar", "which classifier, if there are several", VARNAME),
            Option(
                "intpts",
                "points of the trapezoid rule for pauc; 50 by default",
                limited(INTEGER, limits.INTEGRATION_POINTS),
            ),
            Option("se", "also create the standard error", NEWVAR),
            Option("ci", "also create the limits, stub_l and stub_u", NEWVAR._replace(placeholder="stub")),
            LEVEL_OPTION._replace(argument=Argument("#", _read_prediction_level)),
            _BFILE,
            Option(
                "btype", "normal (the default), percentile or bias-corrected limits", text_named("n|p|bc")
            ),
        ),
        examples=(
            "rocreg examples/study.dta 'd y1, probit ml roccov(age)' --then 'predict a, se(s)' --save out.dta",
        ),
        qualifiers=True,
        conduct=Conduct(
            changes_data=True,
            writes="new:<target> new:<se()> new:<ci()>_l new:<ci()>_u",
            reports=False,
            any_order=True,
        ),
    ),
    Grammar(
        "estat nproc",
        "roc.rocreg.nproc:run",
        "More statistics from the replicates of the last nonparametric rocreg.",
        usage=("estat nproc, options",),
        options=(STATISTIC_OPTIONS[0]._replace(help="area under the curve"), *STATISTIC_OPTIONS[1:]),
        examples=("rocreg examples/study.dta 'd y1, bseed(1)' --then 'estat nproc, roc(.2)'",),
        takes_body=False,
        conduct=Conduct(roc_result=True, writes=f"r rng {RATE_VARIABLES}", any_order=True),
    ),
)
