"""Checking what Python callers give for each keyword."""

import os
from collections.abc import Iterable
from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import cast

import numpy as np
import pandas as pd

from rocstata.data.dataset import Dataset
from rocstata.data.readers.frame_codes import frame_without_codes
from rocstata.data.readers.frames import dataset_from_frame
from rocstata.data.readers.options import ReadOptions
from rocstata.errors import StataError
from rocstata.files import named_path

FileName = str | os.PathLike[str]
Data = pd.DataFrame | FileName
Values = str | float | Iterable[str | float]


def as_lines(lines: object) -> str:
    if not isinstance(lines, str):
        raise StataError(f"Stata lines must be a string, not {type(lines).__name__}")
    return lines


def as_words(keyword: str, given: object) -> tuple[str, ...]:
    """The words that the flag of this name would be given. True is 1, as in the data."""
    several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
    values = list(cast(Iterable[object], given)) if several else [] if given is None else [given]
    for value in values:
        if not isinstance(value, str | Real | np.bool_):
            raise StataError(f"{keyword} takes strings or numbers, not {type(value).__name__}")
    return tuple(str(int(value) if isinstance(value, bool | np.bool_) else value) for value in values)


def as_whole_number(keyword: str, value: object) -> int | None:
    if value is None:
        return None
    if not isinstance(value, Real) or not float(value).is_integer() or value < 0:
        raise StataError(f"{keyword} must be a whole number that is not negative, not {value!r}")
    return int(float(value))


def as_path(keyword: str, name: object) -> Path | None:
    if name is not None and not isinstance(name, str | os.PathLike):
        raise StataError(f"{keyword} must be the name of a file, not {type(name).__name__}")
    return None if name is None else named_path(os.fsdecode(name))


def as_read_options(options: object, missing: tuple[str, ...], header: int | None) -> ReadOptions:
    if not isinstance(options := options or ReadOptions(), ReadOptions):
        raise StataError(f"read_options must be a rocstata.ReadOptions, not {type(options).__name__}")
    row = as_whole_number("header", options.header if header is None else header)
    return replace(options, missing=(*as_words("missing", options.missing), *missing), header=row)


def as_dataset(frame: pd.DataFrame, options: ReadOptions) -> Dataset:
    if options.header is not None:
        raise StataError("header is for text files and workbooks; a DataFrame has its own column names")
    return dataset_from_frame(frame_without_codes(frame, options.missing) if options.missing else frame)
