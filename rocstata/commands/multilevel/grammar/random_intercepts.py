"""The syntax of the logistic models with random intercepts, and of what can follow them."""

from rocstata.commands.common.options import LEVEL_OPTION
from rocstata.commands.models.grammar.shared import (
    NO_CONSTANT,
    likelihood_grammar,
    predict_grammar,
    variance_options,
)
from rocstata.errors import Unsupported
from rocstata.syntax.arguments import INTEGER, VARNAME, Argument, checked, choice, text_named
from rocstata.syntax.grammar import Conduct, Excludes, Grammar
from rocstata.syntax.options import Option
from rocstata.syntax.scanning import abbreviates

# Beyond this, the weights of the outer points are too small for a double.
_MOST_POINTS = 300
_LEVELS = "|| groupvar: [|| groupvar: ...]"


def _points(fewest: int, usual: str) -> Option:
    message = f"intpoints() must be an integer between {fewest} and {_MOST_POINTS}"
    allowed = checked(INTEGER, lambda count: fewest <= count <= _MOST_POINTS, message)
    return Option("INTPoints", f"the number of quadrature points at each level; by default {usual}", allowed)


def _method(text: str) -> str:
    if not abbreviates(text.strip(), "MVaghermite"):
        raise Unsupported(f"intmethod({text}) not allowed", hint="rocstata has only intmethod(mvaghermite)")
    return "mvaghermite"


def _variance_options() -> tuple[Option, ...]:
    """Those of any model, but for a bootstrap, which would have to draw whole groups."""
    vce, *older = variance_options("oim")

    def read(text: str) -> object:
        assert vce.argument is not None
        if (kind := vce.argument.read(text)) == "bootstrap":
            raise Unsupported(
                "vce(bootstrap) not allowed", hint="use vce(robust), which is clustered by group"
            )
        return kind

    return Option("vce", "oim (the default), robust, or cluster varname", Argument("vcetype", read)), *older


_SHARED = (
    Option("or", "show odds ratios"),
    NO_CONSTANT,
    Option("OFFset", "a variable that enters with coefficient 1", VARNAME),
    Option("asis", "keep perfect predictors and their rows"),
)
_METHOD = Option("INTMethod", "the method of integration", Argument("MVaghermite", _method))
_OF_LEVELS = (
    Option("NOLRtest", "leave out the test against the plain logit"),
    Option(
        "COVariance",
        "after a level: the structure of its covariance; with only an intercept, all are the same",
        choice("INDependent", "EXchangeable", "IDentity", "UNstructured"),
    ),
)
_LACKING_TABLES = "BINomial NOGRoup NOFETable NORETable ESTMetric"


def _with_levels(name: str, summary: str, *options: Option, weights: tuple[str, ...], lacks: str) -> Grammar:
    grammar = likelihood_grammar(
        name,
        f"multilevel.melogit:{name.upper()}",
        summary,
        (*_SHARED, *options, *_OF_LEVELS),
        weights=weights,
        lacks=f"{_LACKING_TABLES} {lacks}",
    )
    start = f"{name} depvar [indepvars] [if] [in]{' [weight]' * bool(weights)}"
    # It is raw since each part, between ||, is read as a line of its own.
    return grammar._replace(usage=(f"{start} {_LEVELS} [, options]", f"{name} [, options]"), raw=True)


def _at_modes(name: str, summary: str) -> Grammar:
    grammar = _with_levels(
        name,
        summary,
        _points(1, "7"),
        Option("LAPlace", "the Laplace approximation, which is intpoints(1)"),
        Option("VARiance", "show the intercepts' variances"),
        Option("STDDEViations", "show their standard deviations"),
        weights=(),
        lacks="RETOLerance REITERate MATSqrt MATLog REFINEopts",
    )
    return grammar._replace(
        rules=(*grammar.rules, Excludes("laplace", "intpoints"), Excludes("variance", "stddeviations"))
    )


def _prediction(name: str, fits: str, *options: Option, lacks: str) -> Grammar:
    shared = (
        Option("mu", "probability of a positive outcome, with the groups' predicted intercepts; the default"),
        Option("xb", "linear prediction of the fixed part"),
        Option("stdp", "standard error of the fixed part"),
        Option("REFfects", "the predicted intercepts: a new variable for each level, from the top, or stub*"),
        Option("RESEs", "with reffects, also create their standard errors", text_named("newvars")),
        Option("FIXEDonly", "set the intercepts to zero"),
        Option("NOOFFset", "leave out the offset"),
    )
    grammar = predict_grammar(name, fits, (*shared, *options), lacks=f"PEArson DEViance ANScombe {lacks}")
    return grammar._replace(runner="multilevel.predict:run").with_conduct(writes="new:<target> new:<RESEs()>")


GRAMMARS = (
    _with_levels(
        "melogit",
        "Logistic regression with a random intercept for each group, at one level or at nested ones.",
        _points(3, "7"),
        _METHOD,
        Option("PWeight", "after a level: the sampling weights of its groups", VARNAME),
        *_variance_options(),
        weights=("fweight", "pweight", "iweight"),
        lacks="FWeight IWeight STARTValues STARTGrid NOESTimate DNUMerical EForm ADAPTopts EVALTYPE",
    ),
    _at_modes("meqrlogit", "The older melogit, which integrates around the intercepts' modes."),
    _at_modes("xtmelogit", "The oldest name of meqrlogit. It shows standard deviations."),
    likelihood_grammar(
        "xtlogit",
        "multilevel.xtlogit:XTLOGIT",
        "Logistic regression with a random intercept for each panel of xtset.",
        (
            Option("re", "random effects; the default"),
            Option("i", "the panel variable, in place of xtset's", VARNAME),
            *_SHARED,
            _points(4, "12"),
            _METHOD,
            *_variance_options(),
        ),
        weights=("iweight",),
        lacks="fe pa Corr force NMP SCAle t EForm Quad NOSKIP LRMODEL NODISplay",
    ).with_conduct(writes="r e i?timing"),
    _prediction(
        "melogit_p",
        "melogit",
        Option("pr", "the same as mu"),
        Option("eta", "linear prediction with the groups' predicted intercepts"),
        Option("FITted", "the old name of eta"),
        Option(
            "CONDitional",
            "use the intercepts' posterior means (the default), their modes, or zero",
            choice("EBMEANs", "EBMODEs", "FIXEDonly"),
        ),
        Option("marginal", "average over the distribution of the intercepts"),
        Option("EBMEANs", "with reffects, the posterior means; the default"),
        Option("EBMODEs", "with reffects, the posterior modes"),
        Option("REMEANs", "the old form of reffects ebmeans"),
        Option("REMODEs", "the old form of reffects ebmodes"),
        _points(3, "that of the fit"),
        lacks="DENsity DISTribution SCores means modes ITERate TOLerance",
    ),
    _prediction(
        "meqrlogit_p",
        "meqrlogit or xtmelogit",
        Option(
            "RESEs", "in older releases, the standard errors of the intercepts in place of the intercepts"
        ),
        lacks="RELEVel Level",
    ),
    predict_grammar(
        "xtlogit_p",
        "xtlogit",
        (
            Option("xb", "linear prediction; the default"),
            Option(
                "pr", "probability of a positive outcome, averaged over the distribution of the intercepts"
            ),
            Option("pu0", "probability of a positive outcome if the panel's intercept is zero"),
            Option("stdp", "standard error of the linear prediction"),
            Option("NOOFFset", "leave out the offset"),
        ),
        lacks="SCores",
    ),
    Grammar(
        "estat icc",
        "multilevel.icc:run",
        "The intraclass correlations after melogit, meqrlogit or xtmelogit.",
        ("estat icc [, level(#)]",),
        (LEVEL_OPTION,),
        takes_body=False,
        conduct=Conduct(writes="r", any_order=True),
    ),
)
