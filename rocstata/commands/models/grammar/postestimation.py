"""The syntax of the commands that can follow any fit, and of the prefix `stepwise`."""

from itertools import combinations

from rocstata.commands.common.options import DISPLAY_OPTIONS, LEVEL_OPTION
from rocstata.commands.models.grammar.shared import RATIO_OPTIONS
from rocstata.syntax.arguments import INTEGER, REAL, TEXT, checked, text_named
from rocstata.syntax.grammar import Conduct, Excludes, Grammar
from rocstata.syntax.options import Option


def _positive(name: str, meaning: str) -> Option:
    return Option(
        name, meaning, checked(INTEGER, lambda count: count > 0, f"{name}() must be a positive integer")
    )


def _significance(name: str, meaning: str) -> Option:
    return Option(
        name, meaning, checked(REAL, lambda level: 0 < level < 1, f"{name}() must be between 0 and 1")
    )


_SIZE = _positive("n", "the number of observations in BIC")
_OTHER_CRITERIA = "all AICCONSistent AICCORRected df BICDetail"
_TITLE = Option("TItle", "a title for `estimates dir` and `estimates replay`", TEXT)
_NO_SURVEY_ADJUSTMENT = Option(
    "NOSVYadjust", "after svy:, give the plain F on the design's degrees of freedom"
)
_STEPWISE = Grammar(
    "stepwise",
    "models.stepwise:run",
    "Choose the terms of a model by their significance.",
    usage=("stepwise, options: command depvar terms [if] [in] [weight] [, command_options]",),
    options=(
        _significance("pr", "remove a term whose p is at least this"),
        _significance("pe", "add a term whose p is below this"),
        Option("FORWard", "with both limits, start from the empty model"),
        Option("HIERarchical", "test the terms only in the order typed"),
        Option("LOCkterm1", "keep the first term"),
        Option("lr", "use likelihood-ratio tests instead of Wald tests"),
    ),
    raw=True,
    prefix="colon",
    conduct=Conduct(writes="r e", any_order=True, by="groups"),
)

GRAMMARS = (
    Grammar(
        "predict",
        "models.predict:run",
        "A new variable from the last fit, with the options of that kind of fit.",
        usage=("predict [type] newvar [if] [in] [, options]",),
        raw=True,
        conduct=Conduct(
            changes_data=True,
            writes="new:<target> new:<RESEs()> new:<se()> new:<ci()>_l new:<ci()>_u",
            reports=False,
            any_order=True,
        ),
    ),
    Grammar(
        "estat",
        "models.predict:refuse_estat",
        "More about the last fit. Each kind of fit has its own subcommands.",
        usage=("estat subcommand",),
        raw=True,
        conduct=Conduct(writes="r"),
    ),
    Grammar(
        "estat ic",
        "models.likelihood_checks:estat_ic",
        "Akaike's and the Bayesian information criterion of the last fit.",
        usage=("estat ic [, n(#)]",),
        options=(_SIZE,),
        takes_body=False,
        conduct=Conduct(writes="r", any_order=True),
        lacks=_OTHER_CRITERIA,
    ),
    Grammar(
        "TEst",
        "models.wald:test",
        "Test linear hypotheses on the coefficients of the last fit.",
        usage=(
            "test terms",
            "test exp = exp [= ...]",
            "test [equation[=equation]] [: terms]",
            "test (hypothesis) (hypothesis) ...",
        ),
        options=(
            Option("Accumulate", "test these jointly with the hypotheses of the last test"),
            Option("NOTest", "only note the hypotheses, for a later accumulate"),
            _NO_SURVEY_ADJUSTMENT,
        ),
        raw=True,
        conduct=Conduct(writes="r setting:test", any_order=True),
        lacks="Mtest COEF COMmon CONStant MINimum MATVLC df",
    ),
    Grammar(
        "testparm",
        "models.wald:testparm",
        "Test that all the coefficients of some variables, factors or interactions are zero.",
        usage=("testparm varlist [, equal]",),
        options=(Option("Equal", "test that they are equal instead"), _NO_SURVEY_ADJUSTMENT),
        conduct=Conduct(writes="r setting:test", any_order=True),
        lacks="EQuation df",
    ),
    Grammar(
        "lincom",
        "models.wald:lincom",
        "Estimate a linear combination of the coefficients of the last fit.",
        usage=("lincom exp [, options]",),
        options=(
            *RATIO_OPTIONS,
            LEVEL_OPTION,
            _positive("df", "use the t distribution with these degrees of freedom"),
            *(option for option in DISPLAY_OPTIONS if option.name.endswith("format")),
        ),
        rules=tuple(Excludes(one.name, other.name) for one, other in combinations(RATIO_OPTIONS, 2)),
        raw=True,
        conduct=Conduct(writes="r", any_order=True),
        lacks="shr RRr EForm()",
    ),
    Grammar(
        "lrtest",
        "models.likelihood_checks:lrtest",
        "The likelihood-ratio test of two nested fits. A dot, the default for the second, is the active one.",
        usage=("lrtest name1 [name2] [, options]",),
        options=(
            Option("force", "test even if the fits do not look comparable"),
            Option("STats", "also show their information criteria"),
            _positive("df", "the degrees of freedom of the test"),
        ),
        conduct=Conduct(writes="r", any_order=True),
        lacks="DIr Saving Using Model",
    ),
    _STEPWISE,
    _STEPWISE._replace(
        spelling="sw",
        summary="The old name of stepwise, which also needs no colon.",
        usage=("sw command depvar terms [if] [in] [weight], options",),
    ),
    Grammar(
        "ESTimates STOre",
        "models.estimates:store",
        "Keep the last fit, and its e(sample), under a name.",
        usage=("estimates store name [, title(text)]",),
        options=(_TITLE,),
        conduct=Conduct(writes="estimates:<first>", reports=False, any_order=True),
        lacks="NOCOPY",
    ),
    Grammar(
        "ESTimates REStore",
        "models.estimates:restore",
        "Make a stored fit the active one. A rocglm of several markers stores rocreg_m1, rocreg_m2 and so on.",
        usage=("estimates restore name",),
        lacks="drop",
        examples=(
            "rocglm examples/study.dta d y1 y2 --then 'estimates restore rocreg_m1' --then 'test alpha_1 = 1'",
        ),
        conduct=Conduct(writes="r e", reports=False, any_order=True),
    ),
    Grammar(
        "ESTimates drop",
        "models.estimates:drop",
        "Forget stored fits.",
        usage=("estimates drop names",),
        conduct=Conduct(writes="estimates:<body>", reports=False, any_order=True),
    ),
    Grammar(
        "ESTimates clear",
        "models.estimates:clear",
        "Forget all stored fits.",
        usage=("estimates clear",),
        takes_body=False,
        conduct=Conduct(writes="estimates:*", reports=False, any_order=True),
    ),
    Grammar(
        "ESTimates dir",
        "models.estimates:directory",
        "List the stored fits.",
        usage=("estimates dir [names]",),
        conduct=Conduct(writes="r", reports=False, any_order=True),
        lacks="Width",
    ),
    Grammar(
        "ESTimates Replay",
        "models.estimates:replay",
        "Show stored fits again. The active one stays active.",
        usage=("estimates replay [names] [, options]",),
        options=(LEVEL_OPTION, *RATIO_OPTIONS, Option("coef", "show coefficients")),
        lacks="Beta nohr NOHEader NOTABle COEFLegend BASElevels ALLBASElevels vsquish "
        "noci NOPValues cformat pformat sformat",
        conduct=Conduct(writes="r", any_order=True),
    ),
    Grammar(
        "ESTimates STATs",
        "models.likelihood_checks:estimates_stats",
        "The information criteria of stored fits.",
        usage=("estimates stats [names] [, n(#)]",),
        options=(_SIZE,),
        conduct=Conduct(writes="r", any_order=True),
        lacks=_OTHER_CRITERIA,
    ),
    Grammar(
        "eststo",
        "models.eststo:run",
        "Run an estimation command, if one follows, and store the fit; with no name, as est1, est2 and so on.",
        usage=("eststo [name] [, options] [: command]",),
        options=(_TITLE._replace(spelling="Title"), Option("Prefix", "in place of est", text_named("name"))),
        prefix="colon",
        conduct=Conduct(
            writes="global:eststo estimates:<first> !body?estimates:est* Prefix?estimates:<Prefix()>*",
            reports=False,
            any_order=True,
            by="groups",
        ),
        lacks="NOEsample Addscalars Refresh NOCOPY MISsing",
    ),
    Grammar(
        "eststo clear",
        "models.eststo:clear",
        "Forget the fits that eststo stored, and start its count again.",
        usage=("eststo clear",),
        takes_body=False,
        conduct=Conduct(writes="global:eststo estimates:*", reports=False, any_order=True),
    ),
    Grammar(
        "eststo drop",
        "models.eststo:drop",
        "Forget some of the fits that eststo stored.",
        usage=("eststo drop names",),
        conduct=Conduct(writes="global:eststo estimates:*", reports=False, any_order=True),
    ),
)
