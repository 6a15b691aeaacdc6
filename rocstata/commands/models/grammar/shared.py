"""The options that the models have in common."""

from rocstata.commands.common.options import DISPLAY_OPTIONS, LEVEL_OPTION
from rocstata.errors import StataError, Unsupported
from rocstata.syntax.arguments import VARNAME, Argument
from rocstata.syntax.grammar import Excludes
from rocstata.syntax.options import Option
from rocstata.syntax.scanning import abbreviates

_LACKING_VARIANCES = ("JACKknife", "jknife", "opg", "hc2", "hc3")

REPORTING_OPTIONS = (
    LEVEL_OPTION,
    Option("NOHEader", "hide the lines above the table"),
    Option("NOTABle", "hide the table"),
    Option("COEFLegend", "show each coefficient's name in _b[] instead of its statistics"),
    Option("BASElevels", "show the base level of each factor"),
    Option("ALLBASElevels", "show the base cells of interactions too"),
    Option("NOEMPTYcells", "hide cells that have no observations"),
    Option("NOFVLABel", "show the levels of factors as numbers, not by their labels"),
    Option("noci", "hide the confidence intervals"),
    Option("NOPValues", "hide the test statistics and their p-values"),
    Option("NOCNSReport", "hide the constraints, of which there are never any"),
    Option("vsquish", "leave out the blank rows around factors"),
    *DISPLAY_OPTIONS,
)
RATIO_OPTIONS = (
    Option("or", "show odds ratios"),
    Option("IRr", "show incidence-rate ratios"),
    Option("hr", "show hazard ratios"),
    Option("EForm", "show exp(b)"),
)
LACKING_DISPLAY_OPTIONS = "FVWRAP FVWRAPON FVLABel lstretch OMITted EMPTYcells NOBASElevels NOALLBASElevels"
NO_CONSTANT = Option("NOCONstant", "leave out the constant")
VARIANCE_RULES = (Excludes("vce", "robust"),)


def variance_options(usual: str) -> tuple[Option, ...]:
    def read(text: str) -> str:
        kind, *variables = text.replace(",", " ").split() or [""]
        if abbreviates(kind, "BOOTstrap") and text.partition(",")[0].strip() == kind:
            return "bootstrap"  # its options are read by the prefix
        for spelling, variable_count in ((usual, 0), ("Robust", 0), ("CLuster", 1)):
            if abbreviates(kind, spelling) and len(variables) == variable_count:
                return " ".join([spelling.lower(), *variables])
        error = Unsupported if any(abbreviates(kind, each) for each in _LACKING_VARIANCES) else StataError
        raise error(
            f"vcetype '{text.strip()}' not allowed", hint=f"use {usual}, robust, bootstrap or cluster varname"
        )

    return (
        Option(
            "vce",
            f"{usual} (the default), robust, cluster varname, or bootstrap[, options]",
            Argument("vcetype", read),
        ),
        Option("Robust", "the same as vce(robust)"),
        Option("CLuster", "the same as vce(cluster varname)", VARNAME),
    )
