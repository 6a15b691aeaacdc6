"""The likelihood of nested random intercepts by brute force: the trapezoid rule on a fixed grid, group by group."""

import numpy as np
from scipy import special, stats

GRID = np.linspace(-7, 7, 41)
_LOG_MASSES = stats.norm.logpdf(GRID) + np.log(GRID[1] - GRID[0])


def _at_grid(index, outcome, weights, groups, deviations, group_weights):
    """The log of one group's prior times likelihood (…, grid). `index` is (…, rows), with the intercepts above."""
    index = index[..., None, :] + deviations[0] * GRID[:, None]
    if len(groups) == 1:
        return special.log_expit(np.where(outcome, index, -index)) @ weights + _LOG_MASSES
    inner = group_log_likelihoods(index, outcome, weights, groups[1:], deviations[1:], group_weights[1:])
    return inner.sum(axis=0) + _LOG_MASSES


def group_log_likelihoods(index, outcome, weights, groups, deviations, group_weights):
    """Each top group's log likelihood, times its weight. `groups` and `group_weights` are (levels, rows)."""
    found = []
    for rows in groups[0] == np.unique(groups[0])[:, None]:
        own = group_weights[:, rows]
        logs = _at_grid(index[..., rows], outcome[rows], weights[rows], groups[:, rows], deviations, own)
        found.append(own[0, 0] * special.logsumexp(logs, axis=-1))
    return np.array(found)


def posterior_moments(index, outcome, weights, groups, deviations):
    """The posterior means and standard deviations (2, levels, rows) of two levels of intercepts."""
    moments = np.zeros((2, 2, len(index)))

    def keep(depth, rows, masses):
        values = deviations[depth] * GRID
        moments[:, depth, rows] = [[masses @ values], [np.sqrt(masses @ (values - masses @ values) ** 2)]]

    for rows in groups[0] == np.unique(groups[0])[:, None]:
        ones = np.ones((2, rows.sum()))
        top = special.softmax(
            _at_grid(index[rows], outcome[rows], weights[rows], groups[:, rows], deviations, ones)
        )
        keep(0, rows, top)
        for inner in rows & (groups[1] == np.unique(groups[1, rows])[:, None]):
            shifted = index[inner] + deviations[0] * GRID[:, None]
            logs = _at_grid(shifted, outcome[inner], weights[inner], groups[1:, inner], deviations[1:], None)
            keep(1, inner, top @ special.softmax(logs, axis=-1))
    return moments


def slopes(function, theta, step=1e-4):
    """Central differences (p, …) of a function of the parameters."""
    return np.array(
        [(function(theta + move) - function(theta - move)) / (2 * step) for move in step * np.eye(len(theta))]
    )
