"""The header of `glm`."""

from rocstata.render.numbers import formatted, plain
from rocstata.render.text import TABLE_WIDTH, count, ending_at
from rocstata.render.wording import Style
from rocstata.results.model import FittedModel, Specification

_RIGHT_COLUMN = 50
# Each link's title, and its formula for a mean u out of m trials.
_LINKS = {
    "identity": ("Identity", "{share}"),
    "log": ("Log", "ln({share})"),
    "logit": ("Logit", "ln(u/({m}-u))"),
    "probit": ("Probit", "invnorm({share})"),
    "cloglog": ("Complementary log-log", "ln(-ln(1-{share}))"),
}
_FAMILIES = {
    "gaussian": ("Gaussian", "1"),
    "binomial": ("Binomial", "u*(1-u/{m})"),
    "bernoulli": ("Bernoulli", "u*(1-u)"),
    "poisson": ("Poisson", "u"),
}


def family_words(asked: Specification) -> dict[str, str]:
    """The titles and formulas of the family and the link, under their names in e()."""
    choices = asked.choices
    trials = choices["trials"]
    (family, variance), (link, formula) = _FAMILIES[choices["shown family"]], _LINKS[choices["link"]]
    return {
        "varfunct": family,
        "varfuncf": variance.format(m=trials),
        "linkt": link,
        "linkf": formula.format(m=trials, share="u" if trials == "1" else f"u/{trials}"),
        "m": trials,
    }


def glm_header(model: FittedModel, style: Style) -> list[str]:
    figures, words = model.figures, family_words(model.specification)

    def line(left: str, label: str, value: str) -> str:
        return ending_at((0, f"{left:<{_RIGHT_COLUMN}}{label:<16}="), (TABLE_WIDTH, value))

    def total(label: str, value: float) -> str:
        return f"{label:<16} = {formatted(value, '%12.0g')}"

    def figure(name: str) -> str:
        return plain(figures[name], "%9.0g")

    return [
        line("Generalized linear models", style.wording.glm_size, count(model.size, style)),
        line("Optimization     : ML", "Residual df", count(figures["df"], style)),
        line("", "Scale parameter", figure("phi")),
        line(total("Deviance", figures["deviance"]), "(1/df) Deviance", figure("dispers")),
        line(total("Pearson", figures["deviance_p"]), "(1/df) Pearson", figure("dispers_p")),
        "",
        f"{'Variance function: V(u) = ' + words['varfuncf']:<{_RIGHT_COLUMN}}[{words['varfunct']}]",
        f"{'Link function    : g(u) = ' + words['linkf']:<{_RIGHT_COLUMN}}[{words['linkt']}]",
        "",
        line("", "AIC", figure("aic")),
        line(total(f"Log {model.likelihood_word}", model.log_likelihood), "BIC", figure("bic")),
    ]
