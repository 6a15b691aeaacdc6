"""The words of `rocvalidate` for an outcome that is a time to an event."""

from collections.abc import Mapping, Sequence

from rocstata.core.arrays import through_float32
from rocstata.render.roc.roctab import exact_texts
from rocstata.render.survival.roctime import events_sentence, time_text
from rocstata.results.roctime import FollowUpSummary


def timed_title(follow_up: FollowUpSummary, time: float) -> str:
    """What is predicted, as in `died by time 5`."""
    return f"{follow_up.event or 'the event'} by time {time_text(time)}"


def timed_methods(follow_up: FollowUpSummary, efron: bool) -> str:
    return (
        f"Time was given by {follow_up.time_title}. {events_sentence(follow_up)} "
        "Harrell's C and the calibration slope use the whole follow-up. The slope is the coefficient of "
        f"ln(−ln(1 − risk)) in a Cox model, with {'Efron' if efron else 'Breslow'}'s method for ties. The other "
        "measures and the curves concern the event by the stated time. Subjects who were censored before it were "
        "allowed for by weighting the rest by the inverse of the Kaplan–Meier probability of remaining uncensored, "
        "which assumes that censoring is independent of the outcome and of the risks. The area is that under the "
        "cumulative/dynamic ROC curve. The observed risk is one minus the Kaplan–Meier estimate, and its ratio to the "
        "mean predicted risk has its interval on the log scale. The scaled Brier score is 1 minus the Brier score "
        "over that of giving everyone the observed risk."
    )


def cox_risk_formula(strata: Sequence[tuple[Mapping[str, float | str], float]]) -> str:
    """The risk as a Stata expression in xb, from each stratum's values and its log baseline cumulative hazard."""
    if len(strata) == 1:
        return _risk(strata[0][1])
    lines = []
    for values, log_hazard in strata:
        tests = (f"{name} == {_literal(value)}" for name, value in values.items())
        lines.append(f"({' & '.join(tests)}) * ({_risk(log_hazard)})")
    return "\n     + ".join(lines)


def _literal(value: float | str) -> str:
    """An expression for exactly this value. A float variable's 0.1 equals float(0.1), and no shorter decimal."""
    if isinstance(value, str):
        return f'"{value}"'
    exact, as_float = (exact_texts([value], storage, {})[0] for storage in ("double", "float"))
    return f"float({as_float})" if value % 1 and through_float32(value) == value != float(as_float) else exact


def _risk(log_hazard: float) -> str:
    if abs(log_hazard) == float("inf"):
        return "1" if log_hazard > 0 else "0"
    return f"1 - exp(-exp(xb {'-' if log_hazard < 0 else '+'} {abs(log_hazard):.7g}))"
