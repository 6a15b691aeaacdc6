"""What comproc, roccurve and rocglm share: their sample, their model of the controls, and their resampling."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from rocstata.commands.common.bootstrap_run import refuse_single_clusters
from rocstata.commands.common.maximize_options import usual_convergence
from rocstata.commands.common.true_status import is_binary, status_hint
from rocstata.commands.common.variables import numeric_variables, status_and_markers
from rocstata.commands.roc.control_model import control_regression
from rocstata.commands.roc.shortcuts import note_split_clusters, unspanned
from rocstata.core.arrays import AnyArray, Floats, Integers, Mask, through_float32
from rocstata.core.grouping import group_codes, group_count, group_has
from rocstata.core.models.maximizer import Convergence
from rocstata.core.roc.placements import EXACT, Marker, Placements, Shortcuts
from rocstata.core.roc.roc_summaries import curve_at
from rocstata.core.sampling.resampling import Design, resampling_design
from rocstata.data.dataset import Aspect
from rocstata.data.missing import is_missing
from rocstata.data.sample import select_sample
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.files import check_writable, named_path
from rocstata.results.bootstrap import Resampled
from rocstata.results.curves import Points, curve_through
from rocstata.results.pepe import Methods, StrataCounts
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_DEFAULT_SAMPLES = 1000
_FLOAT_PRECISION = 1e-6
_FEWEST_CONTROLS, _ENOUGH_CONTROLS = 2, 10


class PepeStudy:
    """The sample and the methods that a line of comproc, roccurve or rocglm asks for.

    Rows that lack a marker stay in the sample, unless `complete_markers`; each marker then uses its own rows.
    """

    def __init__(
        self,
        call: Call,
        context: Context,
        *,
        most_markers: int | None = None,
        complete_markers: bool = False,
        case_covariates: Sequence[Variable] = (),
        status_prefix: str = "",
        bootstraps: bool = True,
    ) -> None:
        options = self.options = call.options
        self._context = context
        self.shortcuts = EXACT if context.settings.textbook else Shortcuts(in_float=True)
        self.status, self.markers = status_and_markers(call.body, context, most=most_markers)
        self.linear = "adjcov" in options and "adjmodel(linear)" in options
        typed = options.get("adjcov", "")
        self.covariates = numeric_variables(typed, context) if self.linear else context.data.varlist(typed)
        self.clusters = context.data.varlist(options.get("cluster", ""))
        self.normal = "pvcmeth(normal)" in options
        self.tie_corrected = ("tiecorr" in options or bool(options.get("pauc", 0.0))) and not self.normal
        self.samples = (
            options.get("nsamp", _DEFAULT_SAMPLES) if bootstraps and "nobstrap" not in options else 0
        )

        required = [self.status, *self.covariates, *(self.markers if complete_markers else [])]
        sample = select_sample(call, context, required)
        for covariate in case_covariates:
            sample = sample.only((sample.values(self.status) != 1) | ~is_missing(sample.values(covariate)))
        self.sample = sample
        self._check_status(status_prefix)
        self.is_case: Mask = sample.values(self.status) == 1
        self.strata = sample.groups(self.covariates) if self.covariates and not self.linear else None
        self._resampled_within = self._resampling_strata()
        self._note_idle_options()

    def present(self, variable: Variable) -> Mask:
        return ~is_missing(self.sample.values(variable))

    def placed_rows(self, variable: Variable) -> Mask:
        """The sample's rows that get a percentile value: those with the marker, in a stratum that has a case."""
        if self.strata is None:
            return self.present(variable)
        return self.present(variable) & group_has(self.strata, self.is_case)

    def marker(self, variable: Variable, unit_of_row: Integers | None = None) -> Marker:
        """One marker's rows and methods. `unit_of_row` gives each sample row's resampling unit; by default, itself."""
        rows = self.placed_rows(variable)
        is_case = self.is_case[rows]
        strata = None if self.strata is None else group_codes([self.strata[rows]], len(is_case))
        if strata is not None and len(strata):
            self._check_controls(np.bincount(strata, ~is_case))
        if is_case.all() or not is_case.any():
            raise StataError(
                "no observations", 2000, f"{variable.name} is missing for every case or every control"
            )
        return Marker(
            self._as_compared(variable.name, self.sample.values(variable)[rows]),
            is_case,
            np.flatnonzero(rows) if unit_of_row is None else unit_of_row[rows],
            normal=self.normal,
            tie_corrected=self.tie_corrected,
            strata=strata,
            covariates=self.sample.columns(self.covariates)[rows] if self.linear else None,
            shortcuts=self.shortcuts,
        )

    def resampling(self, rows: Integers | None = None) -> tuple[Design, Resampled, Integers]:
        """The design for these rows of the sample, in this order, and each sample row's unit in it."""
        rows = np.arange(self.sample.size) if rows is None else rows
        if self.samples and not self.clusters:
            self._context.data.require(Aspect.ORDER)
        by = self._resampled_within
        strata, clusters = (self.sample.groups(each)[rows] if each else None for each in (by, self.clusters))
        design = resampling_design(len(rows), strata, clusters, spares_draws_after_identity=True)
        if design.clustered and self.samples:
            self._note_split_clusters(design, rows)
            refuse_single_clusters(design.stratum_sizes)
        resampled = Resampled(
            len(rows),
            len(design.stratum_sizes) if design.stratified else None,
            design.units if design.clustered else None,
            tuple(variable.name for variable in by),
            tuple(variable.name for variable in self.clusters),
        )
        unit_of_row = np.zeros(self.sample.size, dtype=np.intp)
        unit_of_row[rows] = design.unit_of_row
        return design, resampled, unit_of_row

    def methods(self, markers: Sequence[Marker]) -> Methods:
        names = tuple(covariate.name for covariate in self.covariates)
        regressions = [
            control_regression(variable.name, marker, names)
            for variable, marker in zip(self.markers, markers, strict=True)
        ]
        return Methods(
            tuple(marker.title for marker in self.markers),
            self.normal,
            self.tie_corrected,
            tuple(covariate.title for covariate in self.covariates),
            self._strata_counts(),
            tuple(filter(None, regressions)),
            self.samples,
            case_control=self._is_resampled_within([self.status]),
            within_strata=self._is_resampled_within(self.covariates),
        )

    def show(self, methods: Methods, lines: Sequence[str]) -> None:
        if methods.strata and methods.strata.counts[:, 0].min() < _ENOUGH_CONTROLS:
            warning = f"  fewer than {_ENOUGH_CONTROLS} controls in some case-containing strata"
            self._context.console.show(
                ["warning:", warning, f"  defined by stratification variables: {self._covariate_names}"]
            )
        self._context.console.show(lines)

    def result_files(self, count: int) -> list[Path]:
        """The files of resfile(), checked before the work: name.dta, or name1.dta, name2.dta, … for several."""
        if "resfile" not in self.options:
            return []
        path = named_path(self.options.get("resfile", ""), ".dta")
        check_writable(path, replace=count > 1 or "replace" in self.options)
        paths = (
            [path] if count == 1 else [path.with_stem(f"{path.stem}{number + 1}") for number in range(count)]
        )
        for each in paths:
            check_writable(each, replace="replace" in self.options)
        return paths

    def note_idle(self, names: Iterable[str], reason: str) -> None:
        """Note which of these options were given although they do nothing here. Stata accepts them in silence."""
        for name in names:
            if name in self.options:
                self._context.console.note(f"note: option {name} has no effect {reason}")

    @property
    def keeps_control_count(self) -> bool:
        """Whether every replicate has as many controls as the sample."""
        return bool(self.samples) and "noccsamp" not in self.options and not self.clusters

    def _resampling_strata(self) -> list[Variable]:
        """The variables within whose values the bootstrap draws. Under --textbook none may split a cluster."""
        by = [] if "noccsamp" in self.options else [self.status]
        if self.strata is not None and "nostsamp" not in self.options:
            by += self.covariates
        if self.clusters and self.shortcuts.exact:
            return unspanned(by, self.sample, self.sample.groups(self.clusters))
        return by

    def _is_resampled_within(self, variables: Sequence[Variable]) -> bool:
        return not {each.name for each in variables}.isdisjoint(each.name for each in self._resampled_within)

    def _note_split_clusters(self, design: Design, rows: Integers) -> None:
        clusters = self.sample.groups(self.clusters)
        whole = {each.name for each in unspanned(self._resampled_within, self.sample, clusters)}
        options = (
            "noccsamp" if each is self.status else "nostsamp"
            for each in self._resampled_within
            if each.name not in whole
        )
        remedy = "add " + " and ".join(dict.fromkeys(options))
        names = " ".join(each.name for each in self.clusters)
        note_split_clusters(names, len(np.unique(clusters[rows])), design, remedy, self._context)

    @property
    def _covariate_names(self) -> str:
        return " ".join(covariate.name for covariate in self.covariates)

    def _as_compared(self, name: str, values: Floats) -> Floats:
        """The values in single precision, in which these commands rank a marker, unless they are beyond its range."""
        if self.normal or self.linear or self._context.settings.textbook:
            return values
        rounded = through_float32(values)
        if (rounded == values).all() or not np.allclose(rounded, values, rtol=_FLOAT_PRECISION, atol=0):
            return values
        if len(np.unique(rounded)) < len(np.unique(values)):
            self._context.note_shortcut(f"{name} is rounded to float, which makes ties")
        return rounded

    def _note_idle_options(self) -> None:
        if self.normal:
            self.note_idle(["tiecorr"], "with pvcmeth(normal)")
        if not self.covariates:
            self.note_idle(["adjmodel"], "without adjcov()")
        if self.strata is None:
            self.note_idle(["nostsamp"], "without stratified adjustment")
        if not self.samples:
            # nsamp(0) is itself a way to ask for no bootstrap.
            unused_count = ["nsamp"] if self.options.get("nsamp", 0) > 0 else []
            self.note_idle([*unused_count, "noccsamp", "nostsamp", "cluster", "level"], "without a bootstrap")

    @property
    def convergence(self) -> Convergence:
        """When the regression of a curve stops."""
        return usual_convergence(self._context)

    def _check_status(self, prefix: str) -> None:
        status = self.sample.values(self.status)
        if len(np.unique(status)) != 2:
            raise StataError(
                f"{prefix}{self.status.name} must take on two values",
                hint=status_hint(self.status, status, self._context.data),
            )
        if not is_binary(status):
            raise StataError(
                f"{prefix}{self.status.name} must be 0/1",
                hint=status_hint(self.status, status, self._context.data),
            )

    def _check_controls(self, controls: AnyArray) -> None:
        if controls.min() < _FEWEST_CONTROLS:
            raise StataError(
                f"fewer than {_FEWEST_CONTROLS} controls in some case-containing strata\n"
                f"   defined by: {self._covariate_names} \n"
                "need to redefine/broaden adjustment strata specified by adjcov()",
                459,
            )

    def _strata_counts(self) -> StrataCounts | None:
        if self.strata is None:
            return None
        cells = 2 * self.strata + self.is_case
        counts = np.bincount(cells, minlength=2 * group_count(self.strata)).reshape(-1, 2)
        labels = self._context.data.labels_of(self.status)
        status_labels = tuple(labels.get(value, str(value)) for value in (0, 1))
        return StrataCounts(counts[counts[:, 1] > 0].astype(np.float64), self.status.title, status_labels)


def observed_curve(marker: Marker) -> Points:
    """The corners of the marker's empirical ROC curve, which is a staircase with a step at each case."""
    with np.errstate(all="ignore"):
        rates = Placements(marker).sample_rates()[marker.is_case]
        return curve_through(rates, curve_at(rates, rates, marker.shortcuts))
