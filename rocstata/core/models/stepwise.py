"""The search of `stepwise`: which candidates stay in a model, and in what order. Source: [R] stepwise."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

# Given a model, as the numbers of its candidates, and one of those candidates, this gives that candidate's p-value.
Significance = Callable[[tuple[int, ...], int], float]


class Search(NamedTuple):
    """The rules of a search.

    A candidate leaves if p ≥ `removal`, and enters if p < `entry`; None allows no move of that kind.
    With `by_likelihood`, p is that of a likelihood-ratio test, and otherwise of a Wald test.
    """

    removal: float | None
    entry: float | None
    forward: bool = False
    hierarchical: bool = False
    locks_first: bool = False
    by_likelihood: bool = False


class SearchStep(NamedTuple):
    """One move of the search: a candidate was added or removed at this p-value."""

    candidate: int
    p: float
    added: bool


def select(count: int, search: Search, significance: Significance) -> tuple[list[int], list[SearchStep]]:
    """Run the search over candidates 0 to count − 1. Returns those that were chosen, and the steps that led to them."""
    model = list(range(min(count, search.locks_first) if search.forward else count))
    steps: list[SearchStep] = []

    def remove() -> bool:
        removable = [each for each in model if each or not search.locks_first]
        tested = {each: significance(tuple(model), each) for each in removable[-search.hierarchical :]}
        worst = _extreme(tested, max)
        if worst is None or search.removal is None or tested[worst] < search.removal:
            return False
        # Stata fills the gap with the last candidate, which decides the order of the final table.
        model[model.index(worst)] = model[-1]
        model.pop()
        steps.append(SearchStep(worst, tested[worst], added=False))
        return True

    def add() -> bool:
        outside = [each for each in range(count) if each not in model]
        tested = {each: significance((*model, each), each) for each in outside[: search.hierarchical or None]}
        best = _extreme(tested, min)
        if best is None or search.entry is None or tested[best] >= search.entry:
            return False
        model.append(best)
        steps.append(SearchStep(best, tested[best], added=True))
        return True

    moves = [move for move, limit in ((remove, search.removal), (add, search.entry)) if limit is not None]
    moves = moves[::-1] if search.forward else moves
    visited: set[frozenset[int]] = set()
    changed = moves[0]()
    while changed and frozenset(model) not in visited:
        visited.add(frozenset(model))
        changed = sum(move() for move in moves) > 0
    return model, steps


def _extreme(tested: dict[int, float], choose: Callable[[Sequence[float]], float]) -> int | None:
    """The first candidate whose p-value `choose` (min or max) picks. One that cannot be tested is never picked."""
    defined = {each: p for each, p in tested.items() if not math.isnan(p)}
    wanted = choose(list(defined.values())) if defined else None
    return next((each for each, p in defined.items() if p == wanted), None)
