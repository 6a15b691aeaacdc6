"""What rocvalidate puts in a paper: a paragraph of methods, its tables, its figure and the model's equation."""

from collections.abc import Sequence

from rocstata import __version__
from rocstata.core.models.stepwise import Search
from rocstata.core.validation.binary import BinaryOutcome
from rocstata.render.validation.tables import (
    cohort_size,
    external_table,
    internal_table,
    listed,
    method_phrase,
    selection_table,
    site_table,
)
from rocstata.results.document import Document, Paragraph, ResultFigure, ResultTable
from rocstata.results.terms import Term
from rocstata.results.validation import Cohort, ExternalValidation, InternalValidation, ModelDescription
from rocstata.syntax.calls import Call

PANEL_NAMES = ("roc", "calibration", "decision")
PANEL_LETTERS = "ABC"

BINARY_METHODS = (
    "Discrimination was measured by the area under the ROC curve (AUC). "
    "The calibration slope is the coefficient of the predicted log odds in a logistic regression of the "
    "outcome, and calibration in the large is the intercept when that slope is fixed at 1. The ratio of observed to "
    "expected events has its interval on the log scale. The scaled Brier score is 1 minus the Brier score over that "
    "of giving everyone the observed event rate."
)
_PANEL_METHODS = {
    "calibration": "The calibration curve is a local linear smoother with a span of 0.75 (Austin and Steyerberg 2014).",
    "decision": "Clinical usefulness was assessed by net benefit (Vickers and Elkin 2006).",
}
_BOOTSTRAP_METHODS = (
    "Optimism is the mean difference between the performance of each replicate's model in its own sample and in the "
    "original data, and was subtracted from the apparent performance (Harrell et al. 1996)."
)
_HELD_OUT_METHODS = (
    "Each observation was predicted by the model that was developed without its {0}. Discrimination is the mean "
    "over the {0}s, weighted by their sizes, and the other measures are those of all these predictions together."
)
# Each source in full, by the authors' names in the sentence that cites it.
_SOURCES = {
    "Austin and Steyerberg": "Austin PC, Steyerberg EW. Stat Med 2014;33:517–535.",
    "DeLong et al.": "DeLong ER, DeLong DM, Clarke-Pearson DL. Biometrics 1988;44:837–845.",
    "Harrell et al. 1996": "Harrell FE, Lee KL, Mark DB. Stat Med 1996;15:361–387.",
    "Vickers and Elkin": "Vickers AJ, Elkin EB. Med Decis Making 2006;26:565–574.",
}


def chosen_panels(call: Call) -> list[str]:
    """The panels that the line names, or else all three."""
    return [name for name in PANEL_NAMES if name in call.options] or list(PANEL_NAMES)


def external_document(
    result: ExternalValidation, call: Call, model: ModelDescription | None = None
) -> Document:
    """The document for given predictions. `model` is the one that gave them, if that is known."""
    cohort = result.cohort
    sentences = [
        f"The predicted risks of {cohort.title} ({listed(list(result.names))}) were validated in "
        f"{cohort_size(cohort)}.",
        *_on_measures(cohort, call),
        "Differences between models were tested with standard errors that allow for their being judged on the same "
        "observations." * (len(result.names) > 1),
    ]
    caption = _caption(call, result.level, result.names[0] if len(result.names) > 1 else "")
    figure, equation = ResultFigure(caption, call, lambda: result.curves), _equation(model) if model else []
    return _document("Validation of predicted risks", sentences, [external_table(result), figure, *equation])


def internal_document(result: InternalValidation, call: Call) -> Document:
    cohort, model, plan = result.cohort, result.model, result.plan
    candidates = f"from {len(model.candidates):,} candidates"
    sentences = [
        f"The risk of {cohort.title} was modelled by {model.title} in {cohort_size(cohort)}.",
        f"Terms were selected {candidates} {model.selection}." if model.selection else "",
        f"The model was validated internally by {method_phrase(plan, cohort)}, repeating the "
        f"{'selection and the ' if model.selection else ''}fit each time.",
        _BOOTSTRAP_METHODS if plan.method == "bootstrap" else _HELD_OUT_METHODS.format(plan.method[:-1]),
        "The intervals are approximate: each has the standard error of the apparent value, around the corrected value.",
        *_on_measures(cohort, call),
        "Any preparation of the data before the fit was not repeated.",
    ]
    parts: list[ResultTable | ResultFigure | Paragraph] = [internal_table(result)]
    parts += [site_table(result)] if result.sites else []
    parts.append(ResultFigure(_caption(call, result.level, "the fitted model"), call, lambda: result.curves))
    parts += _equation(model)
    parts += [selection_table(result)] if model.selection else []
    return _document("Validation of a prediction model", sentences, parts)


def selection_phrase(search: Search) -> str:
    """How the terms were chosen, such as `by backward elimination (Wald tests; removal at p ≥ 0.1)`."""
    if search.removal is not None and search.entry is not None:
        method = f"{'forward' if search.forward else 'backward'} stepwise selection"
    else:
        method = "forward selection" if search.forward else "backward elimination"
    rules = [
        "likelihood-ratio tests" if search.by_likelihood else "Wald tests",
        f"entry at p < {search.entry:g}" if search.entry is not None else "",
        f"removal at p ≥ {search.removal:g}" if search.removal is not None else "",
        "terms taken in their given order" if search.hierarchical else "",
        "the first term always kept" if search.locks_first else "",
    ]
    return f"by {method} ({'; '.join(filter(None, rules))})"


def equation_lines(model: ModelDescription) -> list[str]:
    """The linear predictor, a term to a line, and then the risk. Both are valid Stata expressions."""
    pairs = sorted(
        zip(model.terms, model.coefficients.tolist(), strict=True), key=lambda pair: bool(pair[0].parts)
    )
    products = [
        f"{'-' if coefficient < 0 else '+'} {' * '.join([f'{abs(coefficient):.7g}', *_factors(term)])}"
        for term, coefficient in pairs
        if coefficient
    ]
    first, *others = products + [f"+ {model.offset}"] * bool(model.offset) or ["0"]
    start = first.removeprefix("+ ").replace("- ", "-", 1)
    return [f"xb = {start}", *(f"     {each}" for each in others), f"risk = {model.risk_formula}"]


def _factors(term: Term) -> list[str]:
    return [
        each.variable if each.level is None else f"({each.variable} == {each.level})" for each in term.parts
    ]


def _equation(model: ModelDescription) -> list[Paragraph]:
    has_indicators = any(each.factors for each in model.terms)
    text = (
        f"The model was fitted by the command {model.command_line}. A new patient's risk follows from the equation "
        f"below{', in which a comparison counts as 1 if it is true and 0 if not' * has_indicators}."
    )
    if model.perfect_predictors:
        text += (
            f" Observations whose outcome was predicted perfectly by {listed(list(model.perfect_predictors))} were "
            "left out of the fit and of its validation, and the equation does not hold for patients like them."
        )
    return [Paragraph(text, "The model"), Paragraph("\n".join(equation_lines(model)), is_formula=True)]


def _document(
    title: str, sentences: Sequence[str], results: Sequence[ResultTable | ResultFigure | Paragraph]
) -> Document:
    """The methods, the results, and then the sources that the methods cite."""
    methods = " ".join(filter(None, [*sentences, f"The analysis used rocstata {__version__}."]))
    sources = " ".join(source for authors, source in _SOURCES.items() if authors in methods)
    return Document(
        title, [Paragraph(methods, "Methods"), *results, *[Paragraph(sources, "Sources")] * bool(sources)]
    )


def _on_measures(cohort: Cohort, call: Call) -> list[str]:
    """The sentences on the measures, on their standard errors, and on those curves that the figure has."""
    curves = [_PANEL_METHODS.get(name, "") for name in chosen_panels(call)]
    return [cohort.methods, _sampling_sentence(cohort), *curves]


def _sampling_sentence(cohort: Cohort) -> str:
    if cohort.sampling.is_simple:
        return "The area has the standard error of DeLong et al. (1988)." * isinstance(
            cohort.outcome, BinaryOutcome
        )
    features = ["the weights"] * (not cohort.sampling.are_frequencies)
    features += [f"clustering by {cohort.cluster_name}"] * bool(cohort.cluster_count)
    return f"Standard errors are sandwich estimates that allow for {listed(features)}."


def _caption(call: Call, level: float, spread_of: str) -> str:
    texts = {
        "roc": "ROC curve.",
        "calibration": f"Smooth calibration curve with its pointwise {level:g}% band; the diagonal is perfect "
        f"calibration. The bars show the spread of the risks{f' from {spread_of}' if spread_of else ''}, upwards for "
        "observations with the event and downwards for the rest.",
        "decision": "Decision curve: the net benefit of treating those whose risk reaches each threshold, against "
        "treating everyone and treating no one.",
    }
    chosen = [texts[name] for name in chosen_panels(call)]
    if len(chosen) == 1:
        return chosen[0]
    return " ".join(f"({letter}) {text}" for letter, text in zip(PANEL_LETTERS, chosen, strict=False))
