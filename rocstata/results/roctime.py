"""What `roctime` found, and its r()."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rocstata.core.arrays import Floats
from rocstata.core.survival.intervals import Measured
from rocstata.results.stored import Matrix, Stored

_MEASURED_COLUMNS = ("se", "lb", "ub")


class SubjectsAtTime(NamedTuple):
    """The number of subjects in each state at a time.

    The controls are those still at risk or with a competing event.
    """

    time: float
    cases: float
    at_risk: float
    competing: float
    censored: float

    @property
    def controls(self) -> float:
        return self.at_risk + self.competing


class TimedCutpoint(NamedTuple):
    """A threshold in the marker's own units.

    rivals: how many other values the criterion ranks as high.
    text: the shortest digits that give the value in the marker's storage type.
    nearest_negative: the observed value that comes closest to it without being positive, or NaN.
    """

    value: float
    sensitivity: Measured
    specificity: Measured
    rivals: int
    text: str
    nearest_negative: float


class TimedMarker(NamedTuple):
    """What `roctime` found for one marker.

    `areas`, and `cutpoints` if any were asked for, have an element for each time.
    """

    name: str
    title: str
    is_reversed: bool
    areas: Sequence[Measured]
    concordance: Measured
    cutpoints: Sequence[TimedCutpoint]


class MarkerDifference(NamedTuple):
    """The difference between two markers: the first one's figures minus the second's."""

    first: TimedMarker
    second: TimedMarker
    areas: Sequence[Measured]
    concordance: Measured


class FollowUpSummary(NamedTuple):
    """Who was analysed, and in words what the time and the events are. `competing_event` may be empty.

    A row with a frequency weight counts as that many subjects, and one with a sampling weight as one.
    """

    subjects: float
    events: float
    competing: float
    excluded_by_stset: int
    incomplete: int
    time_title: str
    event: str
    competing_event: str
    has_sampling_weights: bool


@dataclass(frozen=True)
class RoctimeResult:
    """Everything that `roctime` reports: the follow-up, each marker's figures at each time, and their differences.

    `criterion` is the name of the rule for the cutpoints, or empty; `target` is the rate that it must reach.
    """

    follow_up: FollowUpSummary
    times: Sequence[SubjectsAtTime]
    markers: Sequence[TimedMarker]
    differences: Sequence[MarkerDifference]
    criterion: str
    target: float | None
    level: float

    @property
    def table(self) -> Matrix:
        rows = {
            self._row_name(marker.name, place): [
                at.time,
                at.cases,
                at.controls,
                at.censored,
                *marker.areas[place],
            ]
            for marker in self.markers
            for place, at in enumerate(self.times)
        }
        return _matrix(rows, ["time", "cases", "controls", "censored", "area", *_MEASURED_COLUMNS])

    @property
    def stored(self) -> Stored:
        follow_up = self.follow_up
        scalars = {"N": follow_up.subjects, "N_fail": follow_up.events, "N_compete": follow_up.competing}
        return Stored(
            scalars={**scalars, "level": self.level, **self._single_figures()},
            macros={"markers": " ".join(marker.name for marker in self.markers)},
            matrices={"table": self.table, **self._further_matrices()},
        )

    def _single_figures(self) -> dict[str, float]:
        """The figures that are stored as scalars, because this run has only one time, one marker or one pair."""
        figures: dict[str, float] = {}
        (at, *later), (marker, *others) = self.times, self.markers
        if not later:
            figures |= {
                "time": at.time,
                "N_cases": at.cases,
                "N_controls": at.controls,
                "N_censored": at.censored,
            }
        if not others:
            figures |= dict(zip(("C", "se_C", "lb_C", "ub_C"), marker.concordance, strict=True))
        if not later and not others:
            figures |= dict(zip(("area", *_MEASURED_COLUMNS), marker.areas[0], strict=True))
            for cut in marker.cutpoints:
                rates = {"sensitivity": cut.sensitivity.estimate, "specificity": cut.specificity.estimate}
                figures |= {"cutpoint": cut.value, **rates}
        if not later and len(others) == 1:
            difference = self.differences[0].areas[0]
            figures |= {"diff": difference.estimate, "se_diff": difference.standard_error, "p": difference.p}
        return figures

    def _further_matrices(self) -> dict[str, Matrix]:
        concordance = {marker.name: [*marker.concordance] for marker in self.markers}
        matrices = {"concordance": _matrix(concordance, ["C", *_MEASURED_COLUMNS])}
        pairs = {f"{each.first.name}_vs_{each.second.name}": each for each in self.differences}
        if pairs:
            columns = ["diff", *_MEASURED_COLUMNS, "p"]
            of_areas = {
                self._row_name(name, place): [self.times[place].time, *area, area.p]
                for name, pair in pairs.items()
                for place, area in enumerate(pair.areas)
            }
            of_c = {name: [*pair.concordance, pair.concordance.p] for name, pair in pairs.items()}
            matrices["differences"] = _matrix(of_areas, ["time", *columns])
            matrices["C_differences"] = _matrix(of_c, columns)
        if self.criterion:
            cutpoints = {
                self._row_name(marker.name, place): [
                    self.times[place].time,
                    value,
                    *sensitivity,
                    *specificity,
                ]
                for marker in self.markers
                for place, (value, sensitivity, specificity, *_) in enumerate(marker.cutpoints)
            }
            rates = [
                f"{rate}{end}" for rate in ("sensitivity", "specificity") for end in ("", "_se", "_lb", "_ub")
            ]
            matrices["cutpoints"] = _matrix(cutpoints, ["time", "cutpoint", *rates])
        return matrices

    def _row_name(self, name: str, place: int) -> str:
        """With several times, a row is named as `bili:t2` for the second of them."""
        return f"{name}:t{place + 1}" if len(self.times) > 1 else name


def _matrix(rows: dict[str, list[float]], columns: list[str]) -> Matrix:
    return Matrix.of(list(rows.values()), list(rows), columns)


class CurvesAtTimes(NamedTuple):
    """The ROC curves at the times in these places. `rates` takes a marker's place and a time's, and gives x and y."""

    result: RoctimeResult
    places: Sequence[int]
    rates: Callable[[int, int], tuple[Floats, Floats]]


class AreasOverTime(NamedTuple):
    """Each marker's area on a grid of times: an array (times, 4) whose columns are those of `Measured`."""

    result: RoctimeResult
    times: Floats
    areas: Sequence[Floats]
