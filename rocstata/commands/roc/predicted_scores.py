"""Notes on a marker that `predict` made, where the model behind it makes the plain area misleading."""

from collections.abc import Sequence

from rocstata.commands.roc.study import has_sampling_weights
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def note_predicted_scores(
    status: Variable, markers: Sequence[Variable], sample: Sample, call: Call, context: Context
) -> None:
    for marker in markers:
        if (source := marker.prediction) is None:
            continue
        if source.from_survey and not has_sampling_weights(call):
            context.console.note(
                f"note: {marker.name} comes from a svy: model, but this area is unweighted; "
                f"for the population's, run svy: roctab {status.name} {marker.name}"
            )
        if source.is_informed_by(status.name, sample.mask):
            context.console.note(
                f"note: the random effects in {marker.name} were predicted from these rows' own outcomes, which "
                f"flatters its area; for a score without them, run predict newvar, {source.fixed_option}"
            )
