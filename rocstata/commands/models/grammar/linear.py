"""The syntax of regress, whose residuals serve as markers that are adjusted for covariates."""

from rocstata.commands.models.grammar.shared import (
    LACKING_DISPLAY_OPTIONS,
    NO_CONSTANT,
    REPORTING_OPTIONS,
    VARIANCE_RULES,
    variance_options,
)
from rocstata.syntax.grammar import OUTCOME_FIRST, AfterFit, Conduct, Grammar
from rocstata.syntax.options import Option

GRAMMARS = (
    Grammar(
        "REGress",
        "models.regress:REGRESS",
        "Linear regression.",
        usage=("regress depvar [indepvars] [if] [in] [weight] [, options]", "regress [, options]"),
        options=(
            NO_CONSTANT._replace(spelling="NOConstant"),
            *variance_options("ols"),
            Option("Beta", "show standardized coefficients instead of intervals"),
            *REPORTING_OPTIONS,
        ),
        rules=VARIANCE_RULES,
        qualifiers=True,
        weights=("aweight", "fweight", "pweight", "iweight"),
        conduct=Conduct(writes="r e", any_order=True, by="groups"),
        lacks=f"Hascons CONStant Absorb tsscons EForm DEPname plus mse1 hc2 hc3 {LACKING_DISPLAY_OPTIONS}",
        in_shell=OUTCOME_FIRST,
    ),
    Grammar(
        "regres_p",
        "models.predict_after_model:run",
        "Predictions from the last fit of regress.",
        after=AfterFit("predict", "regress"),
        usage=("predict [type] newvar [if] [in] [, statistic]",),
        options=(
            Option("xb", "linear prediction; the default"),
            Option("Residuals", "residuals"),
            Option("SCore", "the same as residuals"),
            Option("stdp", "standard error of the prediction"),
            Option("stdf", "standard error of the forecast"),
            Option("stdr", "standard error of the residual"),
            Option("RSTAndard", "standardized residuals"),
            Option("RSTUdent", "Studentized residuals"),
            Option("Cooksd", "Cook's distance"),
            Option("Leverage", "the diagonal of the hat matrix"),
            Option("Hat", "the same as leverage"),
        ),
        qualifiers=True,
        conduct=Conduct(changes_data=True, writes="new:<target>", reports=False, any_order=True),
        lacks="Pr E YStar DFBeta COVratio DFIts Welsch Index NOOFFset EQuation NOLabel",
    ),
)
