"""The options that the models have in common."""

from rocstata.commands.common.options import DISPLAY_OPTIONS, LEVEL_OPTION, MAXIMIZE_OPTIONS
from rocstata.errors import StataError, Unsupported
from rocstata.syntax.arguments import VARNAME, Argument
from rocstata.syntax.grammar import OUTCOME_FIRST, AfterFit, Conduct, Excludes, Grammar
from rocstata.syntax.options import Option
from rocstata.syntax.scanning import abbreviates

_LACKING_VARIANCES = ("JACKknife", "jknife", "jackknife1", "opg", "eim", "hac", "UNBiased", "hc2", "hc3")
_LACKING_MODEL_OPTIONS = "CONSTraints CONStant COLlinear SCore"
_TOLERANCES = ("tolerance", "ltolerance", "nrtolerance", "nonrtolerance")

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
LACKING_DISPLAY_OPTIONS = (
    "FVWRAP FVWRAPON FVLABel lstretch OMITted EMPTYcells NOBASElevels NOALLBASElevels SELEGEND CNSReport"
)
NO_CONSTANT = Option("NOCONstant", "leave out the constant")
OFFSET = Option("OFFset", "a variable that enters with coefficient 1", VARNAME)
ASIS = Option("asis", "keep perfect predictors and their rows")
XB = Option("xb", "linear prediction")
STDP = Option("stdp", "standard error of the linear prediction")
NO_OFFSET = Option("NOOFFset", "leave out the offset")
CONVERGENCE_OPTIONS = tuple(
    option
    for option in MAXIMIZE_OPTIONS
    if option.name in ("nolog", "log", "iterate", "difficult") or option.name in _TOLERANCES
)
LACKING_MAXIMIZE_OPTIONS = (
    "TECHnique from TRace GRADient HESSian showstep SHOWTOLerance SHOWNRtolerance QTOLerance GTOLerance"
)
VARIANCE_RULES = (Excludes("vce(bootstrap)", "robust"),)


def variance_options(usual: str, *, robust: bool = True) -> tuple[Option, ...]:
    """The option vce(), in which `usual` names the model's own variance, and the old spellings of a robust one."""
    kinds = ((usual, 0), ("Robust", 0), ("CLuster", 1)) if robust else ((usual, 0),)
    others = "robust, cluster varname, " if robust else ""

    def read(text: str) -> str:
        kind, *variables = text.replace(",", " ").split() or [""]
        is_bootstrap = abbreviates(kind, "BOOTstrap") or kind in ("bs", "bstrap")
        if is_bootstrap and text.partition(",")[0].strip() == kind:
            return "bootstrap"  # its options are read by the prefix
        for spelling, variable_count in kinds:
            if abbreviates(kind, spelling) and len(variables) == variable_count:
                return " ".join([spelling.lower(), *variables])
        # Recent releases cluster on several variables at once, and take options after a comma.
        has_more = robust and len(variables) > 0 and (abbreviates(kind, "CLuster") or "," in text)
        is_lacking = has_more or any(abbreviates(kind, each) for each in _LACKING_VARIANCES)
        error = Unsupported if is_lacking else StataError
        raise error(f"vcetype '{text.strip()}' not allowed", hint=f"use {usual}, {others}or bootstrap")

    vce = Option("vce", f"{usual} (the default), {others}or bootstrap[, options]", Argument("vcetype", read))
    old = (
        Option("Robust", "the same as vce(robust)"),
        Option("CLuster", "the same as vce(cluster varname)", VARNAME),
    )
    return (vce, *old) if robust else (vce,)


def likelihood_grammar(
    name: str,
    runner: str,
    summary: str,
    options: tuple[Option, ...],
    *,
    rules: tuple[Excludes, ...] = (),
    weights: tuple[str, ...] = ("fweight", "pweight", "iweight"),
    lacks: str = "",
) -> Grammar:
    """The grammar of a maximum-likelihood model: its own options, and those that all such models have."""
    own, shared = {option.name for option in options}, (*REPORTING_OPTIONS, *CONVERGENCE_OPTIONS)
    return Grammar(
        name,
        runner,
        summary,
        usage=(
            f"{name.lower()} depvar [indepvars] [if] [in] [weight] [, options]",
            f"{name.lower()} [, options]",
        ),
        options=(*options, *(each for each in shared if each.name not in own)),
        rules=(Excludes("log", "nolog"), *(VARIANCE_RULES if "robust" in own else ()), *rules),
        qualifiers=True,
        weights=weights,
        conduct=Conduct(writes="r e", any_order=True, by="groups"),
        in_shell=OUTCOME_FIRST,
        lacks=f"{lacks} {_LACKING_MODEL_OPTIONS} {LACKING_MAXIMIZE_OPTIONS} {LACKING_DISPLAY_OPTIONS}".strip(),
    )


def predict_grammar(
    name: str, fits: str, options: tuple[Option, ...], *, rules: tuple[Excludes, ...] = (), lacks: str = ""
) -> Grammar:
    """The grammar of `predict` after these `fits`. The first option is the model's default statistic."""
    return Grammar(
        name,
        "models.predict_after_model:run",
        f"Predictions from the last fit of {fits}.",
        after=AfterFit("predict", fits),
        usage=("predict [type] newvar [if] [in] [, options]",),
        options=options,
        rules=rules,
        qualifiers=True,
        conduct=Conduct(changes_data=True, writes="new:<target>", reports=False, any_order=True),
        lacks=f"{lacks} NOLabel".strip(),
    )
