"""Ways for tests to run the product."""

import contextlib
import io
import sys
from importlib.metadata import entry_points
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np

from rocstata.data.dataset import Dataset
from rocstata.data.missing import undefined_as_missing
from rocstata.data.readers.read import read_dataset
from rocstata.data.variable import Variable
from rocstata.interpreter.session import Session
from rocstata.runtime.console import Console
from rocstata.runtime.settings import Settings

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "examples"
STUDY = str(EXAMPLES / "study.dta")
HANLEY = str(EXAMPLES / "hanley.csv")
SCRIPTS = entry_points(group="console_scripts")


class Finished(NamedTuple):
    status: int
    output: str
    errors: str


def shell(name, *arguments, stdin="", merged=False):
    """Call an installed command's entry point in this process. If `merged`, both streams are one, as on a terminal."""
    output = io.StringIO()
    errors = output if merged else io.StringIO()
    with (
        mock.patch.object(sys, "argv", [name, *map(str, arguments)]),
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()), encoding="utf-8")),
        contextlib.redirect_stdout(output),
        contextlib.redirect_stderr(errors),
    ):
        try:
            SCRIPTS[name].load()()
        except SystemExit as ending:
            return Finished(ending.code, output.getvalue(), errors.getvalue())
    raise AssertionError("the command did not exit")


def dataset(**columns):
    """A Dataset of doubles and strings. NaN is missing."""
    return Dataset(
        Variable(name, np.array(values, dtype=object), "str")
        if len(values) and isinstance(values[0], str)
        else Variable(name, undefined_as_missing(np.array(values, dtype=float)), "double")
        for name, values in columns.items()
    )


class Lab:
    """A session on a Dataset or a file. Calling it with lines returns what they print."""

    def __init__(self, data=STUDY, **settings):
        self.printed, self.notes = [], []
        self.session = Session(Settings(**settings), Console([self.printed.append], self.notes.append))
        self.context = self.session.context
        self.context.data = data if isinstance(data, Dataset) else read_dataset(str(data))

    def __call__(self, *lines):
        self.printed.clear()
        for line in lines:
            self.session.execute(line)
        return "".join(self.printed)
