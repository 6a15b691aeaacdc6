"""The syntax of glm, poisson and firthlogit, and of `predict` after each."""

from typing import NamedTuple

from rocstata.commands.common.options import LEVEL_OPTION
from rocstata.commands.models.grammar.shared import (
    ASIS,
    NO_CONSTANT,
    NO_OFFSET,
    OFFSET,
    STDP,
    XB,
    likelihood_grammar,
    predict_grammar,
    variance_options,
)
from rocstata.errors import StataError, Unsupported
from rocstata.syntax.arguments import VARNAME, Argument
from rocstata.syntax.grammar import Excludes
from rocstata.syntax.options import Option
from rocstata.syntax.scanning import abbreviates

_FAMILIES = {
    "GAUssian": "gaussian",
    "Normal": "gaussian",
    "Binomial": "binomial",
    "BErnoulli": "binomial",
    "Poisson": "poisson",
}
_LACKING_FAMILIES = ("IGaussian", "NBinomial", "GAMma", "INVerse")
# `log` comes before the others that begin so.
_LINKS = ("Identity", "LOG", "Logit", "Probit", "Cloglog")
_LACKING_LINKS = ("POWer", "OPOwer", "NBinomial", "LOGLog", "LOGC", "Reciprocal")


class TypedFamily(NamedTuple):
    """The argument of family(). `trials` is a whole number or a variable's name."""

    name: str
    trials: str = "1"


def _read_family(text: str) -> TypedFamily:
    word, *rest = text.split() or [""]
    spelling = next((each for each in _FAMILIES if abbreviates(word.lower(), each)), None)
    if spelling is None:
        raise _refusal("family", word, _LACKING_FAMILIES, "gaussian, binomial and poisson")
    if len(rest) > (spelling.lower() == "binomial"):
        raise StataError(f"family({text.strip()}) invalid", hint="only binomial takes a number of trials")
    return TypedFamily(_FAMILIES[spelling], *rest)


def _read_link(text: str) -> str:
    word, *rest = text.lower().split() or [""]
    if not rest and (spelling := next((each for each in _LINKS if abbreviates(word, each)), None)):
        return spelling.lower()
    raise _refusal("link", word, _LACKING_LINKS, "identity, log, logit, probit and cloglog")


def _refusal(option: str, word: str, lacking: tuple[str, ...], offered: str) -> StataError:
    if any(abbreviates(word.lower(), each) for each in lacking):
        return Unsupported(f"{option}({word}) is not supported", hint=f"rocstata has {offered}")
    return StataError(f"unknown {option}() {word}", hint=f"rocstata has {offered}")


_RATE_OPTIONS = (
    NO_CONSTANT,
    OFFSET,
    Option("Exposure", "a variable whose logarithm enters with coefficient 1", VARNAME),
    *variance_options("oim"),
)
_ONE_OFFSET = (Excludes("offset", "exposure"),)

GRAMMARS = (
    likelihood_grammar(
        "glm",
        "models.glm:GLM",
        "A generalized linear model.",
        (
            Option(
                "Family",
                "gaussian (the default), binomial [trials], bernoulli or poisson",
                Argument("name", _read_family),
            ),
            Option(
                "Link",
                "identity, log, logit, probit or cloglog; the family's own by default",
                Argument("name", _read_link),
            ),
            Option("EForm", "show exp(b): odds ratios, risk ratios or rate ratios"),
            LEVEL_OPTION._replace(spelling="LEvel"),  # l() is the link
            ASIS,
            *_RATE_OPTIONS,
        ),
        rules=_ONE_OFFSET,
        weights=("fweight", "aweight", "pweight", "iweight"),
        lacks="irls ml SCAle disp VFactor mu INIt FISHER SEARCH LNOFFset NODISPLAY EForm() opg jknife BStrap nwest",
    ),
    likelihood_grammar(
        "poisson",
        "models.poisson:POISSON",
        "Poisson regression.",
        (Option("IRr", "show incidence-rate ratios"), *_RATE_OPTIONS),
        rules=_ONE_OFFSET,
    ),
    likelihood_grammar(
        "firthlogit",
        "models.firthlogit:FIRTHLOGIT",
        "Logistic regression by Firth's penalized likelihood, for small samples and perfect predictors.",
        (Option("or", "show odds ratios"), *variance_options("oim", robust=False)),
        weights=("fweight",),
        lacks="NOCONstant OFFset",
    ),
    predict_grammar(
        "glim_p",
        "glm",
        (
            Option("Mu", "the mean of the outcome; the default"),
            XB,
            Option("Eta", "the same as xb"),
            STDP,
            NO_OFFSET,
        ),
        lacks="Anscombe Cooksd Deviance Hat Likelihood Pearson Response SCore Working "
        "ADJusted STAndardized STUdentized MODified",
    ),
    predict_grammar(
        "poisso_p",
        "poisson",
        (
            Option("n", "the number of events; the default"),
            Option("ir", "the incidence rate, which leaves out the exposure"),
            XB,
            STDP,
            NO_OFFSET,
        ),
        lacks="Pr SCore",
    ),
    predict_grammar(
        "ml_p",
        "firthlogit",
        (XB, STDP),
        lacks="SCores EQuation",
    ),
)
