"""Internal validation: how much better a model performs on the rows that it was fitted to than it will on new ones.

The whole modelling procedure is repeated on bootstrap samples, or with one fold of the rows held out at a time.
Sources: Harrell, Lee and Mark (1996), Statistics in Medicine 15: 361–387; Steyerberg and Harrell (2016), Journal of
Clinical Epidemiology 69: 245–247, on leaving out sites. Shapes: n rows, m measures, c candidate terms, B replicates.
"""

import copy
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Counts, Floats, Integers, Mask
from rocstata.core.grouping import group_count
from rocstata.core.sampling.bootstrap import Statistic, fill_with_replicates
from rocstata.core.sampling.generators import Stream
from rocstata.core.sampling.resampling import resampling_design
from rocstata.core.validation.outcomes import CurveGrid, Outcome, PredictedRisks, RiskCurves, Sampling

# A drawn curve settles with fewer replicates than a printed figure does.
_MOST_REPLICATES_FOR_CURVES = 200
_FEWEST_ROWS_FOR_THREADS = 10_000  # with fewer, threads mostly wait for Python's lock
_WORK_PER_ROW = 16  # keeps blocks of replicates small, so that progress shows and the threads share the work


class RefitError(Exception):
    """A model could not be fitted to some rows. The message says why, as in "the fit did not converge"."""


class RefittedModel(NamedTuple):
    """A model's prediction for every row (n,), and which candidate terms (c,) it kept."""

    prediction: PredictedRisks
    selected: Mask


class Development(NamedTuple):
    """A model, the rows that it was developed on, and the means to develop it again.

    `refit` repeats the fit, and any selection of terms, on the rows that are listed, some perhaps several times.
    It raises RefitError if it cannot. Each row is one subject, so the weights are not frequencies other than 1.
    """

    outcome: Outcome
    sampling: Sampling
    original: RefittedModel
    refit: Callable[[Integers], RefittedModel]


class Correction(NamedTuple):
    """A model's performance corrected for optimism, with an account of the refits behind it.

    corrected: the measures (m,) to expect in new rows.
    fits, failures: how many fits were tried, and how many failed for each reason.
    undefined: for each measure (m,), how many of the successful fits could not contribute to it.
    selected: for each candidate term (c,), the share of the successful fits that kept it.
    curves: gives the corrected curves on a grid, which may take as long again as the measures did.
    """

    corrected: Floats
    fits: int
    failures: dict[str, int]
    undefined: Integers
    selected: Floats
    curves: Callable[[CurveGrid], RiskCurves]


class BootstrapScores(NamedTuple):
    """The scores of each successful replicate's model in its own sample and in the original rows (B, scores)."""

    own: Floats
    original: Floats
    selected: Floats
    failures: dict[str, int]


def bootstrap_scores(
    development: Development,
    score: Callable[[PredictedRisks, Floats], Floats],
    replications: int,
    stream: Stream,
    threads: int | None = None,
    report: Callable[[Floats], None] = lambda block: None,
) -> BootstrapScores:
    """Develop the model in bootstrap samples of the rows, or of the clusters, drawn as Stata's `bsample` does."""
    weights, rows = development.sampling.weights, np.arange(len(development.sampling.weights))
    design = resampling_design(len(rows), clusters=development.sampling.clusters)
    size = len(score(development.original.prediction, weights))
    width = 1 + 2 * size + len(development.original.selected)
    reasons: list[str] = []

    def replicate(counts: Counts) -> Floats:
        """1 for a success, the two sets of scores, and the terms that were kept."""
        try:
            prediction, selected = development.refit(np.repeat(rows, counts))
        except RefitError as failure:
            reasons.append(str(failure))
            return np.zeros(width)
        return np.concatenate(
            [[1], score(prediction, weights * counts), score(prediction, weights), selected]
        )

    def block(counts: Counts) -> Floats:
        return np.array([replicate(each[design.unit_of_row]) for each in counts])

    table = np.empty((replications, width))
    threads = threads or (1 if len(rows) < _FEWEST_ROWS_FOR_THREADS else None)
    fill_with_replicates(table, Statistic(block, _WORK_PER_ROW * len(rows)), design, stream, threads, report)
    own, original, selected = np.split(table[table[:, 0] == 1, 1:], [size, 2 * size], axis=1)
    return BootstrapScores(own, original, selected, _tally(reasons))


def correct_by_bootstrap(
    development: Development,
    replications: int,
    stream: Stream,
    threads: int | None = None,
    report: Callable[[Floats], None] = lambda block: None,
) -> Correction:
    """Correct the measures by subtracting their optimism.

    That is the mean, over the replicates, of a model's score in its own sample minus its score in the original
    rows.
    """
    outcome, original, weights = development.outcome, development.original, development.sampling.weights
    at_start = copy.deepcopy(stream)

    def curves(grid: CurveGrid) -> RiskCurves:
        def heights(prediction: PredictedRisks, weights: Floats) -> Floats:
            return np.concatenate(outcome.curves(prediction, weights, grid))

        count = min(replications, _MOST_REPLICATES_FOR_CURVES)
        again = bootstrap_scores(development, heights, count, copy.deepcopy(at_start), threads)
        corrected = heights(original.prediction, weights) - defined_means(again.own - again.original)
        return RiskCurves(*np.split(corrected, np.cumsum([len(each) for each in grid[:-1]])))

    scores = bootstrap_scores(development, outcome.values, replications, stream, threads, report)
    optimism = scores.own - scores.original
    return Correction(
        outcome.values(original.prediction, weights) - defined_means(optimism),
        replications,
        scores.failures,
        np.isnan(optimism).sum(axis=0),
        defined_means(scores.selected),
        curves,
    )


def random_folds(development: Development, count: int, stream: Stream) -> Integers:
    """Each row's fold, from 0. Events are dealt out evenly, and a cluster stays whole."""
    had_event, clusters = development.outcome.had_event, development.sampling.clusters
    if clusters is not None:
        had_event = np.bincount(clusters, had_event) > 0
    folds = np.empty(len(had_event), dtype=np.intp)
    folds[np.lexsort((stream.exact_uniforms(len(folds)), had_event))] = np.arange(len(folds)) % count
    return folds if clusters is None else folds[clusters]


class HeldOut(NamedTuple):
    """Each row's prediction from the model fitted without its fold. `weights` are 0 where that fit failed."""

    prediction: PredictedRisks
    weights: Floats
    folds: Integers
    selected: list[Mask]
    failures: list[str]


def hold_out(development: Development, folds: Integers, report: Callable[[], None] = lambda: None) -> HeldOut:
    """Develop the model without each fold in turn. `report` is called after each fit."""
    risk, index, weights = np.zeros((3, len(folds)))
    index -= np.inf  # which goes with the risk of 0 that a row keeps if its fit fails
    selected, failures = [], []
    for fold in range(group_count(folds)):
        inside = folds == fold
        try:
            model = development.refit(np.flatnonzero(~inside))
        except RefitError as failure:
            failures.append(str(failure))
        else:
            risk[inside], index[inside] = model.prediction.risk[inside], model.prediction.index[inside]
            weights[inside] = development.sampling.weights[inside]
            selected.append(model.selected)
        report()
    return HeldOut(PredictedRisks(risk, index), weights, folds, selected, failures)


def correct_by_holding_out(outcome: Outcome, rounds: Sequence[HeldOut]) -> Correction:
    """Score the held-out predictions of each round of cross-validation, and average the rounds.

    A measure that compares rows is the mean of its values within the folds, weighted by their sizes, since two rows
    of different folds were scored by different models. The others are those of all the predictions together, since a
    slope from one small fold is biased and may not exist.
    """
    scored = [each for each in rounds if each.selected]
    within_folds = np.array([each.compares_rows for each in outcome.measures])
    values, undefined = (
        np.full((len(rounds), len(within_folds)), np.nan),
        np.zeros(len(within_folds), np.intp),
    )
    for row, (prediction, weights, folds, _, _) in enumerate(scored):
        sizes = np.bincount(folds, weights).astype(np.float64)
        by_fold = np.array(
            [outcome.values(prediction, weights * (folds == each)) for each in np.flatnonzero(sizes)]
        )
        together = outcome.values(prediction, weights)
        values[row] = np.where(within_folds, defined_means(by_fold, sizes[sizes > 0]), together)
        undefined += np.where(within_folds, np.isnan(by_fold), np.isnan(together)).sum(axis=0)

    def curves(grid: CurveGrid) -> RiskCurves:
        of_rounds = [outcome.curves(each.prediction, each.weights, grid) for each in scored]
        return RiskCurves(*(np.mean(heights, axis=0) for heights in zip(*of_rounds, strict=True)))

    selected = [kept for each in rounds for kept in each.selected]
    failures = [reason for each in rounds for reason in each.failures]
    shares = np.mean(selected, axis=0) if selected else np.zeros(0)
    return Correction(
        defined_means(values), len(selected) + len(failures), _tally(failures), undefined, shares, curves
    )


def defined_means(table: Floats, weights: Floats | None = None) -> Floats:
    """The mean of each column over the rows in which it is not NaN; NaN if there are none."""
    shares = ~np.isnan(table) * (1.0 if weights is None else weights[:, None])
    with np.errstate(invalid="ignore"):
        means: Floats = (np.nan_to_num(table) * shares).sum(axis=0) / shares.sum(axis=0)
    return means


def _tally(reasons: Iterable[str]) -> dict[str, int]:
    """How often each reason occurs, the commonest first, in an order that does not depend on the threads."""
    return dict(Counter(sorted(reasons)).most_common())
