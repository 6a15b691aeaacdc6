"""Files of bootstrap replicates: bsave() and resfile() write them; bfile() and bstat read them.

They are .dta files with a row per replicate, in the form that Stata's bstat expects.
"""

from collections.abc import Sequence

import numpy as np

from rocstata.data.dataset import Dataset
from rocstata.data.missing import undefined_as_missing
from rocstata.data.readers.read import read_dataset
from rocstata.data.variable import Storage, Variable, as_stored
from rocstata.data.writers.dta import dta_bytes
from rocstata.files import named_path, path_to_read
from rocstata.results.bootstrap import Bootstrapped, Resampled
from rocstata.runtime.context import Context
from rocstata.syntax.varlists import is_legal_name

_BSTAT_VERSION = "3"


def replicates_bytes(
    estimates: Bootstrapped, columns: Sequence[tuple[str, str]], storage: Storage, label: str
) -> bytes:
    """`columns` has each statistic's variable name and label. A name that will not do becomes _bs_#.

    Without a bootstrap, the one row holds the estimates.
    """
    observed, resampled = estimates.summary.observed, estimates.resampled
    replicates = observed[None] if estimates.replicates is None else estimates.replicates
    data = Dataset(row_count=len(replicates))
    for index, (name, column_label) in enumerate(columns):
        usable = is_legal_name(name) and name not in data
        variable = Variable(
            name if usable else f"_bs_{index + 1}",
            as_stored(undefined_as_missing(replicates[:, index]), storage),
            storage,
            column_label,
            characteristics={"observed": repr(float(observed[index]))},
        )
        data.put(variable)
    data.label = label
    described = {
        "bs_version": _BSTAT_VERSION,
        "N": resampled.rows,
        "strata": " ".join(resampled.strata_names),
        "N_strata": resampled.strata,
        "cluster": " ".join(resampled.cluster_names),
        "N_cluster": resampled.clusters,
    }
    data.characteristics = {name: str(value) for name, value in described.items() if value}
    return dta_bytes(data)


def read_replicates(name: str, context: Context) -> Dataset:
    context.files_read.append(path_to_read(named_path(name, ".dta")))
    return read_dataset(name, kind="dta")


def observed_value(variable: Variable) -> float:
    try:
        return float(variable.characteristics.get("observed", "nan"))
    except ValueError:
        return np.nan


def described_sample(data: Dataset) -> Resampled:
    def number(name: str) -> int | None:
        text = data.characteristics.get(name, "").strip()
        return int(text) if text.isdecimal() and len(text) < 16 else None

    strata, clusters = (tuple(data.characteristics.get(name, "").split()) for name in ("strata", "cluster"))
    return Resampled(number("N") or 0, number("N_strata"), number("N_cluster"), strata, clusters)
