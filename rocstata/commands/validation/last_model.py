"""The last model as validation needs it: checked, with a row for each subject, and ready to be developed again."""

from collections.abc import Callable

import numpy as np

from rocstata.commands.models.estimator import estimator_of
from rocstata.commands.models.fitted_rows import FittedRows
from rocstata.commands.models.refitting import Refitter
from rocstata.core.arrays import Floats, Integers
from rocstata.core.validation.internal import Development, RefitError, RefittedModel
from rocstata.core.validation.outcomes import Outcome, PredictedRisks, Sampling
from rocstata.data.functions import absent
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.numbers import plain
from rocstata.render.validation.report import selection_phrase
from rocstata.results.model import FittedModel
from rocstata.results.validation import ModelDescription
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

# Stata's return codes for the failures whose own messages hold figures, or mean little for one replicate.
_REASONS = {430: "the fit did not converge", 2000: "a predictor separated the outcomes completely"}
SAME_FIT = 1e-4  # how far a row's linear predictor may move when the fit is repeated on the same data


def model_to_validate(context: Context) -> FittedModel:
    """The last fit, unless it has random effects."""
    no_fit = StataError(
        "last estimates not found",
        301,
        "fit a model such as logit first, or write rocvalidate refvar riskvars",
    )
    model = context.last_fit(FittedModel, no_fit)
    if model.specification.parameters:
        raise StataError(
            f"a model fitted with {model.specification.command} cannot be validated, since a new patient's risk "
            "would depend on a random effect that is not known",
            322,
            "fit logit and type rocvalidate, site(group); or type predict risk, and then "
            f"rocvalidate {model.specification.outcome} risk",
        )
    return model


def has_estimation_sample(context: Context) -> bool:
    """Whether any row is in e(sample). None is once the data of the fit are gone, or after `estimates use`."""
    sample = context.data.estimation_sample
    return sample is not None and bool(sample.any())


def refuse_new_levels(model: FittedModel, rows: FittedRows, context: Context) -> None:
    """Refuse rows with a level of a factor that the model never saw, to which `predict` gives the base level's risk."""
    selection = model.specification.selection
    levels: dict[str, set[float]] = {}
    for term in sum(selection.candidates, ()) if selection else model.terms:
        for part in term.parts:
            if part.level is not None:
                levels.setdefault(part.variable, set()).add(part.level)
    marked = context.data.estimation_sample
    for name, variable in rows.variables.items():
        if len(levels.get(name, ())) < 2:  # a lone indicator, such as 2.site, has a meaning for every value
            continue
        seen = [*levels[name], *(() if marked is None else np.unique(variable.values[marked]))]
        values = rows.column(name)
        if len(new := values[~np.isin(values, seen)]):
            raise StataError(
                f"the model has no coefficient for {name} == {plain(new[0])}, which it was not fitted to",
                459,
                f"{len(new):,} of the rows have such a level; leave them out with if, or recode {name}",
            )


def note_as_it_stands(call: Call, own_rows: int, context: Context) -> None:
    """Say that the last model is judged without correction, and whether its clusters play no part in that."""
    context.console.note(
        "note: this is an external validation of the last model as it stands"
        + f"; it was fitted to {own_rows:,} of these rows, for which nothing is corrected" * bool(own_rows),
        kind="external validation",
    )
    if (clusters := context.e.macros.get("clustvar")) and "cluster" not in call.options:
        context.console.note(
            f"note: the model was fitted with clusters in {clusters}, but this line has no cluster()"
        )


def description_of(model: FittedModel, risk_formula: str) -> ModelDescription:
    asked = model.specification
    candidates = asked.selection.candidates if asked.selection else ()
    return ModelDescription(
        estimator_of(model).model_name(asked),
        asked.command_line,
        model.terms,
        model.index_coefficients,
        asked.offset.name if asked.offset else "",
        risk_formula,
        selection_phrase(asked.selection.search) if asked.selection else "",
        [" ".join(term.name() for term in each) for each in candidates],
        [model.terms[each.regressor].plain_name for each in model.separations],
    )


class LastModel:
    """The last model and its estimation sample, in which a row with a frequency weight has become several."""

    def __init__(self, context: Context) -> None:
        if context.e.macros.get("prefix") == "svy":
            raise StataError(
                "a model fitted with svy cannot be validated by resampling its rows, which would ignore the design",
                322,
                "fit it with [pweight=...] and vce(cluster psu) instead of svy, if the strata can be ignored",
            )
        self.refitter = Refitter(context)
        self.model, self.specification = self.refitter.model, self.refitter.model.specification
        # e() also knows the clusters that `bootstrap:` or vce(bootstrap) drew, which the model itself does not.
        self.cluster_names = context.e.macros.get("clustvar", "")
        self._sample_rows = self.refitter.expand_frequencies()
        if not self.model.converged:
            raise StataError("the last fit did not converge", 430)
        if self.model.separations:
            context.console.note(
                "note: the rows that the fit set aside as perfectly predicted are left out of the validation too"
            )

    def sampling(self, clusters: Integers | None = None) -> Sampling:
        data = self.refitter.data
        return Sampling(data.weights / data.weights.mean(), data.counts_rows, clusters)

    def groups_of(self, variable: Variable) -> Integers:
        """Each subject's group by this variable, numbered from 0."""
        sample = self.refitter.problem.sample
        if missing := np.count_nonzero(absent(sample.values(variable))):
            raise StataError(
                f"{variable.name} is missing in {missing:,} of the model's rows",
                459,
                "fit it without those rows",
            )
        codes = sample.groups([variable])
        if not codes.any():
            raise StataError(f"{variable.name} has only one value in the model's rows", 459)
        return codes[self._sample_rows]

    def development(
        self, outcome: Outcome, sampling: Sampling, predict: Callable[[Floats, Integers], PredictedRisks]
    ) -> Development:
        """The model, with the means to fit it again to other rows.

        `predict` gives every subject's prediction from the coefficients that were fitted to some of them.
        """
        refitter, selection = self.refitter, self.specification.selection
        sizes = [len(each) for each in selection.candidates] if selection else []
        owners = np.repeat(np.arange(len(sizes)), sizes).astype(np.intp)

        def fitted(coefficients: Floats, rows: Integers) -> RefittedModel:
            kept = np.bincount(owners, coefficients[: len(owners)] != 0, len(sizes)) > 0
            return RefittedModel(predict(coefficients, rows), kept)

        def refit(rows: Integers) -> RefittedModel:
            if not outcome.had_event[rows].any() or not np.ptp(refitter.data.outcome[rows]):
                raise RefitError("the outcome did not vary")
            try:
                return fitted(refitter.refit(rows), rows)
            except StataError as error:
                raise RefitError(_REASONS.get(error.code, error.message)) from None

        everyone = np.arange(len(sampling.weights))
        own = self._own_coefficients(everyone)
        refitter.start_from(own)
        return Development(outcome, sampling, fitted(own, everyone), refit)

    def _own_coefficients(self, everyone: Integers) -> Floats:
        """The model's coefficients, placed among the candidates. Repeating the fit must give them again."""
        refitter = self.refitter
        names = [each.plain_name for each in self.model.terms]
        by_name = dict(zip(names, self.model.index_coefficients.tolist(), strict=True))
        terms = refitter.terms + self.model.terms[len(self.specification.terms) :]
        own = np.array([by_name.get(each.plain_name, 0.0) for each in terms])
        try:
            moved = np.abs(refitter.index(refitter.refit(everyone)) - refitter.index(own)).max()
        except StataError:
            moved = np.inf
        if refitter.data.size != self.model.size or not moved < SAME_FIT:
            raise StataError(
                "the data have changed since the model was fitted",
                459,
                "fit it again; or add in 1/l, to judge it as it stands on every row",
            )
        return own
