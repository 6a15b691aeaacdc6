"""`predict` after any model, which computes one of the statistics that the model declares."""

from rocstata.commands.models.estimator import estimator_of
from rocstata.commands.models.predictions import PredictLine, add_prediction
from rocstata.errors import StataError
from rocstata.results.model import FittedModel
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call


def run(call: Call, context: Context) -> None:
    model = context.last_fit(FittedModel)
    estimator, asked = estimator_of(model), model.specification
    default = next(iter(estimator.predictions), "")
    # A grammar such as logit_p can also be typed by its own name, and then after any model.
    if default != call.grammar.options[0].name:
        raise StataError("last estimates not found", 301, f"the last model is a {asked.command}")
    named = [name for name in call.options if name in estimator.predictions]
    if len(named) > 1:
        raise StataError(f"only one of {named[0]} or {named[1]} may be specified")
    statistic = named[0] if named else default
    prediction = estimator.predictions[statistic]
    label, note = prediction.label, ""
    if not named:
        label, note = prediction.assumed_label or label, f"(option {statistic} assumed; {prediction.assumed})"
    label, note = (text.format(outcome=asked.outcome, command=asked.command) for text in (label, note))
    add_prediction(PredictLine(call, model, statistic, context), label, prediction.compute, note)
