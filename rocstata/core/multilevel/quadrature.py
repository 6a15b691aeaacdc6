"""Integrating the random intercepts out of a block's likelihood, by adaptive Gauss–Hermite quadrature.

A group's intercept is σv, where v is standard normal and σ is its level's standard deviation. Each level has the
same Q points, and is integrated inside every node of the levels above it. So an array for the groups at depth d
(the top is 0) has the shape (Q^(d + 1), groups), and the group's own point varies fastest along its first axis.

Sources: Rabe-Hesketh, Skrondal and Pickles (2005), Journal of Econometrics 128: 301–323, for nodes at the posterior
mean; Pinheiro and Chao (2006), Journal of Computational and Graphical Statistics 15: 58–81, for nodes at the mode.
"""

from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.core.multilevel.nesting import GroupBlock

_MOMENT_TOLERANCE = 1e-8  # Stata's
_MODE_TOLERANCE = 1e-11  # tighter, because the likelihood around the modes is differentiated numerically
_MOST_ROUNDS = 200


class NodeLayout(NamedTuple):
    """Where the nodes of one level's groups lie: v = centre + Σ loading × point, over this level and those above.

    centres: (groups,). loadings: (depth + 1, groups), the last of them for the group's own point.
    """

    centres: Floats
    loadings: Floats

    @property
    def spreads(self) -> Floats:
        """The standard deviation of v that the nodes stand for."""
        spreads: Floats = np.sqrt(np.square(self.loadings).sum(axis=0))
        return spreads

    def scaled(self, factor: float) -> "NodeLayout":
        return NodeLayout(self.centres * factor, self.loadings * factor)


class Integral(NamedTuple):
    """A block's log likelihood, and what was found on the way. The lists have an array for each level.

    nodes: the values of v.
    shares: each node's posterior probability, given the node of the levels above.
    margins: (nodes, rows), the linear index, with its sign turned where the outcome is 0.
    """

    log_likelihood: float
    nodes: list[Floats]
    shares: list[Floats]
    margins: Floats


@cache
def normal_rule(points: int) -> tuple[Floats, Floats]:
    """The points and weights of the Gauss–Hermite rule for the standard normal distribution."""
    abscissas, weights = np.polynomial.hermite_e.hermegauss(points)
    return abscissas, weights / weights.sum()


@cache
def _grid(points: int, depth: int) -> Floats:
    """Every combination of one point for each level down to this depth (Q^(depth + 1), depth + 1)."""
    return np.array(list(product(normal_rule(points)[0], repeat=depth + 1)))


def inverse_logit(index: Floats) -> Floats:
    """The inverse logit. It equals SciPy's expit, but is several times faster, since NumPy's exp is vectorized."""
    with np.errstate(over="ignore"):
        risks: Floats = 1 / (1 + np.exp(-index))
    return risks


class BlockQuadrature:
    """The outcomes of one block, and the nodes at which its likelihood is integrated.

    The methods take the fixed part of the linear index (rows,) in the block's order, and σ for each level.
    """

    def __init__(self, block: GroupBlock, outcome: Floats, weights: Floats, points: int) -> None:
        self.block, self.levels, self.points = block, block.levels, points
        self.signs, self.weights = np.where(outcome[block.rows] != 0, 1.0, -1.0), weights[block.rows]
        self._modes = [np.zeros(len(level.sizes)) for level in self.levels]
        # Until they are adapted, the nodes are the rule's own points.
        self.layouts = [
            NodeLayout(zeros, np.outer(np.eye(depth + 1)[depth], zeros + 1))
            for depth, zeros in enumerate(self._modes)
        ]

    def inherited(self, depth: int, values: Floats) -> Floats:
        """An array for the level above this depth, repeated for this level's groups and points."""
        return np.repeat(self.levels[depth - 1].spread(values), self.points, axis=-2)

    def by_own_point(self, values: Floats) -> Floats:
        """An array (…, nodes, groups) as (…, nodes of the levels above, Q, groups)."""
        return values.reshape(*values.shape[:-2], -1, self.points, values.shape[-1])

    def integral(self, index: Floats, deviations: Floats, layouts: Sequence[NodeLayout] = ()) -> Integral:
        """Integrate at the present nodes, or at those of `layouts`."""
        layouts = layouts or self.layouts
        nodes = [
            each.centres + _grid(self.points, depth) @ each.loadings for depth, each in enumerate(layouts)
        ]
        intercepts = deviations[0] * nodes[0]
        for depth in range(1, len(nodes)):
            intercepts = self.inherited(depth, intercepts) + deviations[depth] * nodes[depth]
        margins = (self.levels[-1].spread(intercepts) + index) * self.signs
        logs = (np.minimum(margins, 0) - np.log1p(np.exp(-np.abs(margins)))) * self.weights

        abscissas, weights = normal_rule(self.points)
        rule = (np.log(weights) + abscissas**2 / 2)[:, None]
        shares: list[Floats] = []
        for level, values, layout in reversed(list(zip(self.levels, nodes, layouts, strict=True))):
            terms = self.by_own_point(level.sums(logs) - values**2 / 2) + rule
            largest = terms.max(axis=1, keepdims=True)
            parts = np.exp(terms - largest)
            total = parts.sum(axis=1, keepdims=True)
            shares.insert(0, (parts / total).reshape(values.shape))
            logs = (largest + np.log(total * layout.loadings[-1]))[:, 0] * level.weights
        return Integral(float(logs.sum()), nodes, shares, margins)

    def posteriors(self, integral: Integral) -> list[Floats]:
        """For each level, the joint posterior probability of each node and of those above it."""
        joint = integral.shares[:1]
        for depth, shares in enumerate(integral.shares[1:], 1):
            joint.append(self.inherited(depth, joint[-1]) * shares)
        return joint

    def adapt_to_means(self, index: Floats, deviations: Floats) -> None:
        """Centre and scale the nodes by the posterior's means and covariances, repeating until those settle."""
        # From anywhere else, the posterior of a large group may lie between two nodes, and seem to have no spread.
        self.adapt_to_modes(index, deviations)
        for _ in range(_MOST_ROUNDS):
            before, self.layouts = self.layouts, self._moments(self.integral(index, deviations))
            pairs = zip(before, self.layouts, strict=True)
            change = max(np.abs(np.vstack(new) - np.vstack(old)).max() for old, new in pairs)
            if not change > _MOMENT_TOLERANCE:
                return

    def _moments(self, integral: Integral) -> list[NodeLayout]:
        """Each level's posterior mean, and its row of the Cholesky factor of the posterior covariance."""
        layouts = []
        above: list[Floats] = []  # the levels above, made uncorrelated and of variance 1
        for depth, (nodes, posterior) in enumerate(
            zip(integral.nodes, self.posteriors(integral), strict=True)
        ):
            above = [self.inherited(depth, each) for each in above]
            means = (posterior * nodes).sum(axis=0)
            loadings = [(posterior * (nodes - means) * each).sum(axis=0) for each in above]
            rest = nodes - means - sum(loading * each for loading, each in zip(loadings, above, strict=True))
            spread = np.sqrt((posterior * rest**2).sum(axis=0))
            above.append(rest / spread)
            layouts.append(NodeLayout(means, np.array([*loadings, spread])))
        return layouts

    def adapt_to_modes(self, index: Floats, deviations: Floats) -> None:
        """Centre the nodes at the joint posterior mode, and scale them by the curvature there."""
        modes = self._modes
        for _ in range(_MOST_ROUNDS):
            self.layouts, reach = self._newton_step(index, deviations, modes)
            if not reach > _MODE_TOLERANCE:
                break
            # Shortened so, a step cannot overshoot a logistic likelihood (Bach 2010, Electron. J. Stat. 4: 384–414).
            length = np.log1p(reach) / reach
            modes = [old + length * (new.centres - old) for old, new in zip(modes, self.layouts, strict=True)]
        if np.isfinite(reach):
            self._modes = modes

    def _newton_step(
        self, index: Floats, deviations: Floats, modes: Sequence[Floats]
    ) -> tuple[list[NodeLayout], float]:
        """The normal approximation to the posterior around `modes`, and the furthest that its mean moves an index.

        The groups form a tree, so each level is eliminated on the way up and solved for on the way down.
        """
        intercepts = np.zeros(len(modes[0]))
        for level, deviation, mode in zip(self.levels, deviations, modes, strict=True):
            intercepts = level.spread(intercepts + deviation * mode)
        misses = inverse_logit(-self.signs * (index + intercepts))
        slope, curvature = self.weights * self.signs * misses, self.weights * misses * (1 - misses)

        eliminated = []
        for level, deviation, mode in reversed(list(zip(self.levels, deviations, modes, strict=True))):
            slope, curvature = level.sums(slope), level.sums(curvature)
            precision = 1 + deviation**2 * curvature
            eliminated.append(
                ((deviation * slope - mode) / precision, deviation * curvature / precision, precision)
            )
            slope = level.weights * (slope + deviation * curvature * mode) / precision
            curvature = level.weights * curvature / precision

        layouts = []
        # How far the levels above move a group's index, and how that depends on their points.
        shift, shift_loadings = np.zeros(len(modes[0])), np.zeros((0, len(modes[0])))
        for level, deviation, mode in zip(self.levels, deviations, modes, strict=True):
            own_step, response, precision = eliminated.pop()
            step = own_step - response * shift
            loadings = np.vstack([-response * shift_loadings, precision**-0.5])
            layouts.append(NodeLayout(mode + step, loadings))
            shift = shift + deviation * step
            shift_loadings = np.vstack([shift_loadings, np.zeros(len(step))]) + deviation * loadings
            if level is not self.levels[-1]:
                shift, shift_loadings = level.spread(shift), level.spread(shift_loadings)
        return layouts, float(np.abs(shift).max())
