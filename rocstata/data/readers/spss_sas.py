"""Reading SPSS .sav, and SAS .sas7bdat and .xpt files."""

import codecs
import re
from collections.abc import Mapping

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.data.dataset import Dataset
from rocstata.data.readers.libraries import ask_library
from rocstata.data.readers.names import Wanted, assemble, legal_headings
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.source import Source
from rocstata.data.readers.storage import checked_numbers, exact_storage
from rocstata.data.variable import INTEGER_RANGES, Variable
from rocstata.errors import StataError

_DESCRIPTIONS = {
    "sav": "an SPSS file",
    "sas7bdat": "a SAS data set",
    "xpt": "a SAS transport file",
    "xpt8": "a SAS transport file",
}
_DATE_FORMAT = re.compile(r"([AEJS]?DATE|YYMMDD.?|MMDDYY.?|DDMMYY.?|[EB]8601DA|IS8601DA)[0-9.]*")
_DATETIME_FORMAT = re.compile(r"(DATETIME|YMDHMS|[EB]8601DT|IS8601DT)[0-9.]*")
_SECONDS_IN_DAY = 86_400
# SPSS counts seconds from 14 October 1582. SAS, like Stata, starts in 1960.
_SPSS_SECONDS_TO_1960 = 137_775 * _SECONDS_IN_DAY
_XPT_RECORD_BYTES = 80
_ICONV_NAMES = {"mac-roman": "macintosh", "utf-8-sig": "utf-8"}


def read_spss_or_sas(source: Source, kind: str, options: ReadOptions, wanted: Wanted) -> Dataset:
    # A transport file does not state its number of rows, so nothing else would show that some are lost.
    if kind in ("xpt", "xpt8") and source.size % _XPT_RECORD_BYTES:
        raise StataError(
            f"file {source.name} could not be read as {_DESCRIPTIONS[kind]}: it is cut short", 610
        )
    file = ask_library("labelled_columns", source, _DESCRIPTIONS[kind], kind, _iconv_name(options.encoding))
    spellings = list(file["columns"])
    headings = legal_headings([spelling or "" for spelling in spellings], options.case or "preserve")
    row_count = max(map(len, file["columns"].values()), default=0)
    value_labels = {
        heading.name: labels
        for heading, spelling in zip(headings, spellings, strict=True)
        if (labels := _integer_labels(file["value_labels"].get(spelling, {})))
    }

    def variable(column: int) -> Variable:
        name, spelling = headings[column].name, spellings[column]
        cells, label = file["columns"][spelling], file["labels"].get(spelling) or ""
        if len(cells) != row_count:
            raise StataError(f"file {source.name} is damaged: {name} has too few values", 610)
        if isinstance(cells, list):
            return Variable(name, np.array(cells, dtype=object), "str", label)
        cells, display_format = _in_stata_time(cells, file["formats"].get(spelling) or "", kind)
        values = checked_numbers(cells, spelling)
        value_label = name if name in value_labels else ""
        return Variable(name, values, exact_storage(values), label, value_label, display_format)

    dataset = assemble(headings, row_count, variable, wanted)
    dataset.label, dataset.value_labels = file["label"], value_labels
    return dataset


def _iconv_name(encoding: str | None) -> str | None:
    """--encoding takes Python's names, and pyreadstat those of iconv."""
    if encoding is None:
        return None
    name = codecs.lookup(encoding).name.replace("_", "-")
    return _ICONV_NAMES.get(name, name)


def _integer_labels(labels: Mapping[object, str]) -> dict[float, str]:
    """Stata can label nothing else."""
    low, high = INTEGER_RANGES["long"]
    numbers = {float(code): text for code, text in labels.items() if isinstance(code, int | float)}
    return {code: text for code, text in numbers.items() if code.is_integer() and low <= code <= high}


def _in_stata_time(values: Floats, file_format: str, kind: str) -> tuple[Floats, str]:
    since_1960 = values - _SPSS_SECONDS_TO_1960 if kind == "sav" else values
    if _DATE_FORMAT.fullmatch(file_format.upper()):
        return since_1960 / (_SECONDS_IN_DAY if kind == "sav" else 1), "%td"
    if _DATETIME_FORMAT.fullmatch(file_format.upper()):
        with np.errstate(over="ignore"):
            return np.round(since_1960 * 1000), "%tc"
    return values, ""
