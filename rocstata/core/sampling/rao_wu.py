"""The bootstrap of a stratified cluster sample: from each stratum's n clusters, n − 1 are drawn with replacement.

Drawing n would make the replicates vary too little, by half where a stratum has two clusters.
Source: Rao and Wu (1988), Journal of the American Statistical Association 83: 231–241.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rocstata.core.arrays import Counts, Floats, Integers
from rocstata.core.sampling.generators import Stream
from rocstata.core.sampling.resampling import Design


@dataclass(frozen=True)
class RaoWuDesign(Design):
    """A design that draws n − 1 of each stratum's n clusters.

    The units are numbered stratum by stratum. A stratum with one unit keeps it in every replicate.
    """

    @classmethod
    def of(cls, cluster_of_row: Integers, stratum_of_cluster: Integers) -> "RaoWuDesign":
        unit_of_cluster = np.argsort(np.argsort(stratum_of_cluster, kind="stable"))
        return cls(unit_of_cluster[cluster_of_row], np.bincount(stratum_of_cluster), True, True)

    @cached_property
    def _draws_per_stratum(self) -> Integers:
        return np.maximum(self.stratum_sizes - 1, 1)

    @property
    def row_factors(self) -> Floats:
        """What each row's weight is multiplied by, to make up for the draw that its stratum lacks."""
        return np.repeat(self.stratum_sizes / self._draws_per_stratum, self.stratum_sizes)[self.unit_of_row]

    def draw(self, stream: Stream, replicates: int) -> Floats:
        return stream.uniforms(replicates * int(self._draws_per_stratum.sum())).reshape(replicates, -1)

    def counts(self, draws: Floats) -> Counts:
        sizes = np.repeat(self.stratum_sizes, self._draws_per_stratum)
        starts = np.repeat(self.stratum_sizes.cumsum() - self.stratum_sizes, self._draws_per_stratum)
        cells = starts + (draws * sizes).astype(np.intp) + self.units * np.arange(len(draws))[:, None]
        counts = np.bincount(cells.ravel(), minlength=len(draws) * self.units)
        return counts.astype(np.int8).reshape(len(draws), self.units)
