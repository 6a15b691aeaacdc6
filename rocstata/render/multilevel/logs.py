"""The iteration logs of melogit, meqrlogit and xtlogit, each of which fits in several steps."""

from collections.abc import Sequence

from rocstata.core.models.estimate import Estimate
from rocstata.core.models.maximizer import Iteration
from rocstata.core.multilevel.fits import PANEL_TAUS
from rocstata.render.models.iterations import LogOptions, iteration_log
from rocstata.render.numbers import formatted
from rocstata.render.wording import Style


def melogit_log(estimate: Estimate, likelihood: str, style: Style) -> list[str]:
    # Until the full model, Stata says "likelihood" even of a pseudolikelihood.
    (start,) = _log(_own_walk(estimate)[:1], style)
    return [
        *_step("Fitting fixed-effects model:", _log(estimate.other_walks["plain"], style)),
        *_step(
            "Refining starting values:",
            [start.replace("Iteration", "Grid node").removesuffix("(not concave)")],
        ),
        *_step("Fitting full model:", _log(_own_walk(estimate), style, likelihood)),
    ]


def meqrlogit_log(estimate: Estimate, style: Style) -> list[str]:
    """Stata's headings over our own iterations. Its own come of numerical derivatives that are not published."""
    return [
        *_step("Refining starting values:", _log(estimate.other_walks["start"], style)),
        *_step("Performing gradient-based optimization:", _log(_own_walk(estimate), style)),
    ]


def xtlogit_log(estimate: Estimate, likelihood: str, style: Style) -> list[str]:
    words = style.wording.iteration.format(number=0, gap="   ", likelihood=likelihood).partition(":")[2]
    taus = [
        f"tau = {tau:4.1f}  {words}{formatted(tried.log_likelihood, '%10.0g')}"
        for tau, tried in zip(PANEL_TAUS, estimate.other_walks["tau"], strict=False)
    ]
    return [
        *_step("Fitting comparison model:", _log(estimate.other_walks["plain"], style, likelihood)),
        *_step("Fitting full model:", [*taus, "", *_log(_own_walk(estimate), style, likelihood)]),
    ]


def _step(title: str, lines: Sequence[str]) -> list[str]:
    return ["", title, "", *lines]


def _log(iterations: Sequence[Iteration], style: Style, likelihood: str = "likelihood") -> list[str]:
    return iteration_log(iterations, (), LogOptions(), style, likelihood)


def _own_walk(estimate: Estimate) -> Sequence[Iteration]:
    return estimate.walk.iterations if estimate.walk else ()
