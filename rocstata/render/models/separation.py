"""What a binary model says of outcomes that it predicts perfectly."""

from rocstata.core.models.binary_separation import Separation
from rocstata.render.numbers import plain
from rocstata.render.text import plural
from rocstata.render.wording import Style
from rocstata.results.model import FittedModel


def separation_notes(model: FittedModel, style: Style) -> list[str]:
    """Which regressors predict the outcome perfectly, and how many rows went with each."""
    wording, lines = style.wording, []
    for separation in model.separations:
        name = model.terms[separation.regressor].plain_name
        boundary = plain(separation.boundary)
        if separation.outcome is None:
            lines += [
                f"note: {perfect_rule(name, separation)} except for",
                f"      {name} == {boundary} subsample:",
            ]
        else:
            outcome = "success" if separation.outcome else "failure"
            lines.append(f"note: {name} != {boundary} predicts {outcome} perfectly{wording.note_pause}")
        lines += [
            f"      {name} {wording.dropped} and {separation.row_count} obs not used{wording.note_stop}",
            "",
        ]
    return lines


def perfect_rule(name: str, separation: Separation) -> str:
    comparison = ">" if separation.success_above else "<="
    return f"outcome = {name} {comparison} {plain(separation.boundary)} predicts data perfectly"


def determined_notes(model: FittedModel) -> list[str]:
    """How many outcomes the fit predicts with all but certainty, if any."""
    failures, successes = (int(model.figures.get(name, 0)) for name in ("N_cdf", "N_cds"))
    counts = f"{failures} {plural('failure', failures)} and {successes} {plural('success', successes, 'es')}"
    return [f"Note: {counts} completely determined."] if failures or successes else []
