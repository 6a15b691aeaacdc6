"""What diagt found."""

from dataclasses import dataclass

from rocstata.core.roc.accuracy import Measure, TwoByTwo
from rocstata.results.stored import Matrix, Stored

PERCENTAGES = ("prev", "sens", "spec", "ppv", "npv")


@dataclass(frozen=True)
class DiagtResult:
    """The accuracy of a binary test, as `diagt` reports it.

    `measures` are under their names in r(), in the order of the printed rows; proportions are not yet percentages.
    `methods` names the method of each interval that is not the measure's usual one.
    """

    counts: TwoByTwo
    level: float
    measures: dict[str, Measure]
    methods: dict[str, str]
    prevalence_is_given: bool = False

    def reported(self, name: str) -> Measure:
        """The measure as it is printed and stored."""
        return self.measures[name].through(lambda value: 100 * value if name in PERCENTAGES else value)

    @property
    def r(self) -> Stored:
        return Stored(
            {
                name + ending: value
                for name in self.measures
                for ending, value in zip(("", "_lb", "_ub"), self.reported(name), strict=True)
            }
        )

    @property
    def table(self) -> Matrix:
        """The measures for --table, where they are proportions and not percentages."""
        table = Matrix.of(list(self.measures.values()), list(self.measures), ["estimate", "lb", "ub"])
        return table.captioned("Diagnostic accuracy", "Statistic", level=self.level)
