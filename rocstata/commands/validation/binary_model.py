"""rocvalidate after a model of a yes-or-no outcome: on the model's own rows, or on others."""

from rocstata.commands.common.true_status import require_both_classes
from rocstata.commands.models.estimator import estimator_of
from rocstata.commands.models.fitted_rows import fitted_rows
from rocstata.commands.validation.external import (
    refuse_resampling,
    sample_with_clusters,
    validate_binary_risks,
)
from rocstata.commands.validation.internal import Predictor, validate_internally
from rocstata.commands.validation.last_model import (
    LastModel,
    description_of,
    has_estimation_sample,
    note_as_it_stands,
    refuse_new_levels,
)
from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.validation.binary import BinaryOutcome, prediction_of_risks
from rocstata.core.validation.outcomes import PredictedRisks
from rocstata.errors import StataError
from rocstata.render.validation.report import BINARY_METHODS
from rocstata.results.model import FittedModel
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_LOGIT = "invlogit(xb)"


def validate_binary_model(call: Call, context: Context, model: FittedModel) -> None:
    """Validate the last model of a yes-or-no outcome.

    With `if` or `in`, or once the fit's rows are gone, the model is judged as it stands on the rows in memory.
    """
    formula = risk_formula_of(model)
    if call.condition or call.rows or context.by or not has_estimation_sample(context):
        _validate_on_other_rows(call, context, model, formula)
    elif call.weight:
        raise StataError("weights not allowed", 101, "the model's own weights are used")
    else:
        last = LastModel(context)
        validate_internally(call, context, last, binary_predictor(last))


def risk_formula_of(model: FittedModel) -> str:
    """The model's risk as an expression in xb. Refuses a model whose outcome is not yes or no."""
    asked = model.specification
    if formula := estimator_of(model).risk_formula(asked):
        return formula
    raise StataError(
        f"the last model, fitted with {asked.command}, does not give each row's risk of a yes-or-no outcome",
        322,
        "validate logit, logistic, probit, firthlogit, or glm with family(binomial) and one trial to a row",
    )


def binary_predictor(last: LastModel) -> Predictor:
    refitter, formula = last.refitter, risk_formula_of(last.model)

    def predict(coefficients: Floats, rows: Integers) -> PredictedRisks:
        index = refitter.index(coefficients)
        risks = _risks(last.model, index)
        # A logistic model's own log odds stay finite where its risk has rounded to 1.
        return PredictedRisks(risks, index) if formula == _LOGIT else prediction_of_risks(risks)

    status = refitter.problem.variables[last.specification.outcome]
    outcome = BinaryOutcome(_events(status.name, refitter.data.outcome))
    return Predictor(outcome, status.title, BINARY_METHODS, description_of(last.model, formula), predict)


def _validate_on_other_rows(call: Call, context: Context, model: FittedModel, formula: str) -> None:
    asked = model.specification
    refuse_resampling(
        call, "the model is judged as it stands, since these are not the rows that it was fitted to"
    )
    rows = fitted_rows(call, model.terms, context, asked.offset, [asked.outcome])
    usable = sample_with_clusters(call, context, list(rows.variables.values()))
    rows = rows.only(usable.mask[rows.sample.mask] & rows.undecided(model.separations))
    refuse_new_levels(model, rows, context)
    status, had_event = rows.variables[asked.outcome], _events(asked.outcome, rows.column(asked.outcome))
    require_both_classes(status, had_event, 2000)
    risks = _risks(model, rows.linear_index(model.estimates))
    note_as_it_stands(call, rows.in_estimation_sample(context).sample.size, context)
    _note_changes_of_sample(call, model, context)
    description = description_of(model, formula)
    validate_binary_risks(call, context, status.title, had_event, {"model": risks}, rows.sample, description)


def _note_changes_of_sample(call: Call, model: FittedModel, context: Context) -> None:
    if call.weight is None and (model.specification.weight or context.e.macros.get("prefix") == "svy"):
        context.console.note("note: the model was fitted with weights, but this line has none")
    if model.separations:
        context.console.note(
            "note: rows like those that the fit set aside as perfectly predicted are left out"
        )


def _events(name: str, outcome: Floats) -> Mask:
    """Which rows had the event: as in logit, those with any value but 0. A fraction, which glm allows, is refused."""
    if ((outcome > 0) & (outcome < 1)).any():
        raise StataError(f"{name} holds fractions, so it is no yes-or-no outcome", 459)
    had_event: Mask = outcome != 0
    return had_event


def _risks(model: FittedModel, index: Floats) -> Floats:
    risks = estimator_of(model).risks(index, model.specification)
    assert risks is not None
    return risks
