"""Files of bootstrap replicates: saving(), bsave() and resfile() write them; bfile() and bstat read them.

They are .dta files with a row per replicate, in the form that Stata's bstat expects.
"""

from collections.abc import Sequence
from itertools import count

import numpy as np

from rocstata.data.dataset import Dataset
from rocstata.data.missing import undefined_as_missing
from rocstata.data.readers.read import read_dataset
from rocstata.data.variable import Storage, Variable, as_stored
from rocstata.data.writers.dta import dta_bytes
from rocstata.files import named_path, path_to_read
from rocstata.results.bootstrap import BOOTSTRAP_VERSION, Bootstrapped, BootstrapStatistic, Caption, Resampled
from rocstata.runtime.context import Context
from rocstata.syntax.varlists import is_legal_name


def replicates_bytes(
    estimates: Bootstrapped, columns: Sequence[tuple[str, str]], storage: Storage, label: str
) -> bytes:
    """A file of replicates.

    `columns` has each statistic's variable name and label. A name that is illegal or taken becomes _bs_#.

    Without a bootstrap, the one row holds the estimates.
    """
    observed, resampled = estimates.summary.observed, estimates.resampled
    replicates = observed[None] if estimates.replicates is None else estimates.replicates
    data = Dataset(row_count=len(replicates))
    for index, (name, column_label) in enumerate(columns):
        usable = is_legal_name(name) and name not in data
        spare = next(each for number in count(index + 1) if (each := f"_bs_{number}") not in data)
        variable = Variable(
            name if usable else spare,
            as_stored(undefined_as_missing(replicates[:, index]), storage),
            storage,
            column_label,
            characteristics=_notes_on(estimates, index),
        )
        data.put(variable)
    data.label = label
    described = {
        "bs_version": BOOTSTRAP_VERSION,
        "command": estimates.caption.command,
        "N": resampled.rows,
        "strata": " ".join(resampled.strata_names),
        "N_strata": resampled.strata,
        "cluster": " ".join(resampled.cluster_names),
        "N_cluster": resampled.clusters,
    }
    data.characteristics = {name: str(value) for name, value in described.items() if value}
    return dta_bytes(data)


def _notes_on(estimates: Bootstrapped, index: int) -> dict[str, str]:
    notes = {"observed": repr(float(estimates.summary.observed[index]))}
    if (acceleration := estimates.summary.method.acceleration) is not None and np.isfinite(
        acceleration[index]
    ):
        notes["acceleration"] = repr(float(acceleration[index]))
    if estimates.caption.columns:
        column = estimates.caption.columns[index]
        equation, _, name = column.name.rpartition(":")
        notes |= {"expression": column.expression, "colname": name, "coleq": equation or "_"}
        notes["is_eexp"] = str(int(column.is_term))
    return notes


def read_replicates(name: str, context: Context) -> Dataset:
    context.files.read.append(path_to_read(named_path(name, ".dta")))
    return read_dataset(name, kind="dta")


def noted_number(variable: Variable, characteristic: str) -> float:
    try:
        return float(variable.characteristics.get(characteristic, "nan"))
    except ValueError:
        return np.nan


def described_sample(data: Dataset) -> Resampled:
    def number(name: str) -> int | None:
        text = data.characteristics.get(name, "").strip()
        return int(text) if text.isdecimal() and len(text) < 16 else None

    strata, clusters = (tuple(data.characteristics.get(name, "").split()) for name in ("strata", "cluster"))
    return Resampled(number("N") or 0, number("N_strata"), number("N_cluster"), strata, clusters)


def described_statistics(data: Dataset, variables: Sequence[Variable]) -> Caption:
    """The command and the expressions, if the file is one that the prefix saved."""
    if not all("expression" in variable.characteristics for variable in variables):
        return Caption()
    columns = []
    for variable in variables:
        notes = variable.characteristics
        name = f"{notes.get('coleq', '_')}:{notes.get('colname', variable.name)}".removeprefix("_:")
        columns.append(
            BootstrapStatistic(name, notes["expression"], variable.name, notes.get("is_eexp") == "1")
        )
    return Caption(command=data.characteristics.get("command", ""), columns=tuple(columns))
