"""Reading the file of bsave() back, for bfile()."""

from collections.abc import Sequence

import numpy as np

from rocstata.commands.common.replicate_files import noted_number, read_replicates
from rocstata.core.arrays import Floats
from rocstata.data.missing import missing_as_nan
from rocstata.errors import StataError
from rocstata.results.rocreg import RocregFit, replicate_label
from rocstata.runtime.context import Context

_SAME_ESTIMATE = 1e-6


def saved_replicates(file: str, fit: RocregFit, names: Sequence[str], context: Context) -> Floats:
    """The replicates of these coefficients (replications, names), found by their labels."""
    by_label = {
        variable.label: variable for variable in read_replicates(file, context) if not variable.is_string
    }
    hint = "give the file that bsave() wrote for this fit"
    columns = []
    for name in names:
        if (column := by_label.get(replicate_label(name))) is None:
            raise StataError(f"bfile({file}) has no replicates of {replicate_label(name)}", 111, hint)
        estimate = fit.coefficients.estimates[fit.coefficients.names.index(name)]
        if abs(noted_number(column, "observed") - estimate) > _SAME_ESTIMATE * (abs(estimate) + 1):
            raise StataError(f"bfile({file}) holds the replicates of another fit", 459, hint)
        columns.append(missing_as_nan(column.values))
    return np.column_stack(columns)
