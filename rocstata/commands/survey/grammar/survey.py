"""The syntax of svyset and of the svy prefix."""

import re

from rocstata.commands.models.grammar.shared import LACKING_DISPLAY_OPTIONS, RATIO_OPTIONS, REPORTING_OPTIONS
from rocstata.syntax.arguments import INTEGER, VARNAME, Argument, choice, text_named
from rocstata.syntax.calls import Subpopulation
from rocstata.syntax.expressions import parse_expression
from rocstata.syntax.grammar import AfterFit, Conduct, Grammar
from rocstata.syntax.options import Option

_VCE = Option("vce", "how the variance is estimated", text_named("LINEARized"))


def _subpopulation(text: str) -> Subpopulation:
    parts = re.fullmatch(r"(?!if\b)(\S+)(?:\s+if\b(.+))?|if\b(.+)", text.strip(), re.DOTALL)
    if parts is None:
        raise ValueError(text)
    condition = parts[2] or parts[3]
    return Subpopulation(parts[1] or "", parse_expression(condition) if condition else None, text.strip())


GRAMMARS = (
    Grammar(
        "svyset",
        "survey.svyset:run",
        "Declare a survey's sampling units, strata and weights.",
        (
            "svyset [psu] [weight] [, options] [|| ssu [, strata(varname) fpc(varname)]] ...",
            "svyset [, clear]",
        ),
        (
            Option("STRata", "the strata of this stage", VARNAME),
            Option("Fpc", "each stratum's sampling rate, or its number of units in the population", VARNAME),
            Option("PSU", "the primary sampling units, as Stata 8 named them", VARNAME),
            Option(
                "SINGLEunit",
                "what a stratum with one sampling unit does to the variance; by default it makes it missing",
                choice("MISsing", "CERtainty", "SCAled", "CENtered"),
            ),
            _VCE,
            Option("clear", "forget the declaration"),
        ),
        weights=("pweight", "iweight"),
        raw=True,  # each stage, between ||, is read as a line of its own
        conduct=Conduct(writes="r notes survey", reports=False, any_order=True),
        lacks="WEIGHT BRRweight FAY BSRweight BSN JKRweight SDRweight DOF MSE POSTStrata POSTWeight RAKE REGress "
        "NOCLEAR clear()",
    ),
    Grammar(
        "svy",
        "survey.svy:run",
        "Run a model or an ROC analysis on survey data, with the weights and the variance of their design.",
        ("svy [linearized] [, subpop([varname] [if]) options]: command", "svy [, options]"),
        (
            Option(
                "SUBpop",
                "analyse only these rows, while the others still count in the design",
                Argument("[varname] [if]", _subpopulation),
            ),
            _VCE,
            *RATIO_OPTIONS,
            Option("coef", "show coefficients"),
            *REPORTING_OPTIONS,
        ),
        prefix="colon",
        # Even before a command such as tabulate, which alone would not, it writes e().
        conduct=Conduct(writes="r e", any_order=True),
        lacks=f"dof NOADJust NOIsily TRace NOLegend NODOTS DOTS mse SAVing Verbose {LACKING_DISPLAY_OPTIONS}",
    ),
    Grammar(
        "svy_estat gof",
        "survey.goodness_of_fit:run",
        "The F-adjusted mean residual test of svy: logit, logistic or probit.",
        ("estat gof [if] [in] [, group(#) all]",),
        (
            Option(
                "Group",
                "the number of groups of risk; 10, or the design's degrees of freedom if fewer",
                INTEGER,
            ),
            Option("all", "use every row of the data, not only the estimation sample"),
        ),
        qualifiers=True,
        takes_body=False,
        after=AfterFit("estat gof", "svy"),
        conduct=Conduct(writes="r", any_order=True),
    ),
)
