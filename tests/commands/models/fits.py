"""Reading a session's fit and data in the tests of the models."""

import numpy as np

from rocstata.data.missing import missing_as_nan


def fitted(lab, *lines):
    """e(b) and e(V) after the lines."""
    lab(*lines)
    return lab.context.e.matrices["b"].values[0], lab.context.e.matrices["V"].values


def column(lab, name):
    return missing_as_nan(lab.context.data[name].values)


def design_of(lab, *names):
    """The variables as columns, and then the constant."""
    return np.column_stack([*(column(lab, name) for name in names), np.ones(lab.context.data.row_count)])


def names_of(lab):
    return " ".join(name.rpartition(":")[2] for name in lab.context.e.matrices["b"].columns)
