"""Markers whose low values point to disease.

`--low hb` analyses a new variable, minus hb. Its label records that, so that a cutpoint can be reported
in the units of hb, also when the log is run again or the data were saved.
"""

import re

from rocstata.core.arrays import Floats
from rocstata.data.dataset import Dataset
from rocstata.data.variable import Variable

_LABEL = "-{}: low values point to disease"


def reversal_label(name: str) -> str:
    return _LABEL.format(name)


def reversed_from(marker: Variable) -> str | None:
    """The name of the variable that this marker negates; None for an ordinary marker."""
    found = re.fullmatch(_LABEL.format(r"(\w+)"), marker.label)
    return found[1] if found else None


def in_own_units(marker: Variable, values: Floats) -> Floats:
    """Values of the marker as the user's variable has them. For a reversed one, `>=` then reads `<=`."""
    return 0.0 - values if reversed_from(marker) else values  # not -values, which gives -0


def own_labels(marker: Variable, data: Dataset) -> dict[float, str]:
    """The value labels that go with `in_own_units`."""
    source = reversed_from(marker)
    return data.labels_of(data[source] if source and source in data else marker)
