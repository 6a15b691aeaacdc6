"""Reading SPSS .sav and .por, and SAS .sas7bdat and .xpt files."""

import codecs
import re
from collections.abc import Mapping

import numpy as np

from rocstata.core.arrays import Floats
from rocstata.data.dataset import Dataset
from rocstata.data.origin import Loading, Origin
from rocstata.data.readers.libraries import ask_library, protected
from rocstata.data.readers.loading_lines import quoted
from rocstata.data.readers.names import Wanted, assemble, legal_headings
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.source import Source
from rocstata.data.readers.spss_sas_headers import XPT_RECORD_BYTES, members, weight_position
from rocstata.data.readers.storage import checked_numbers
from rocstata.data.storage_types import exact_storage
from rocstata.data.variable import INTEGER_RANGES, Variable
from rocstata.errors import StataError

_DESCRIPTIONS = {
    "sav": "an SPSS file",
    "por": "an SPSS portable file",
    "sas7bdat": "a SAS data set",
    "xpt": "a SAS transport file",
    "xpt8": "a SAS transport file",
}
# The formats that mark a number as a day, and those that mark it as a moment. SPSS's MONTH is 1 to 12.
_SPSS_TIMES = (r"[AEJS]?DATE|MOYR|QYR|WKYR", r"DATETIME|YMDHMS")
_SAS_TIMES = (
    r"DATE|(YYMMDD|MMDDYY|DDMMYY|YYMM|MMYY|YYQR?)[BCDNPS]?|([EB]|IS)8601DA|MONYY|YYMON|(WEEK|WORD)DAT[EX]"
    r"|JULIAN|JULDAY|YEAR|QTRR?|MONTH|MONNAME|DAY|DOWNAME|WEEKDAY|WEEK[UVW]|NLDATE[A-Z]*|EURDF(DD|DE|MY|WDX|WKX)",
    r"DATETIME|DATEAMPM|MDYAMPM|([EB]|IS)8601(D[NTXZ]|LX)|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|NLDATM[A-Z]*|EURDFDT",
)
_SECONDS_IN_DAY = 86_400
# SPSS counts seconds from 14 October 1582. SAS, like Stata, starts in 1960.
_SPSS_SECONDS_TO_1960 = 137_775 * _SECONDS_IN_DAY
_ICONV_NAMES = {"mac-roman": "macintosh", "utf-8-sig": "utf-8"}


def read_spss_or_sas(source: Source, kind: str, options: ReadOptions, wanted: Wanted) -> Dataset:
    if source.start(17).endswith(b"ENCRYPTED"):
        raise protected(source.name)
    member = note = ""
    if kind in ("xpt", "xpt8"):
        source, member, note = _one_member(source, options.sheet)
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
            return Variable(name, np.array(cells, dtype=object), "str", label, reading_note=note)
        cells, display_format = _in_stata_time(cells, file["formats"].get(spelling) or "", kind)
        values = checked_numbers(cells, spelling)
        value_label = name if name in value_labels else ""
        return Variable(
            name, values, exact_storage(values), label, value_label, display_format, reading_note=note
        )

    dataset = assemble(headings, row_count, variable, wanted)
    dataset.label, dataset.value_labels = file["label"], value_labels
    weight = weight_position(source, kind, [spelling or "" for spelling in spellings])
    given = {"member": member, "encoding": options.encoding}
    loading = Loading([f"{option}({quoted(text)})" for option, text in given.items() if text])
    dataset.origin = Origin(lambda: loading, case_weight="" if weight is None else headings[weight].name)
    return dataset


def _one_member(source: Source, chosen: str | None) -> tuple[Source, str, str]:
    """A transport file with only the chosen or first data set; its name and a note, if there were others."""
    # A transport file does not state its number of rows, so nothing else would show that some are lost.
    if source.size % XPT_RECORD_BYTES:
        raise StataError(
            f"file {source.name} could not be read as {_DESCRIPTIONS['xpt']}: it is cut short", 610
        )
    parts = members(source)
    names = list(parts)
    matches = [
        name for number, name in enumerate(names, 1) if (chosen or "1").upper() in (name.upper(), str(number))
    ]
    if chosen is not None and not matches:
        raise StataError(f"member {chosen} not found", 601, f"the members are {', '.join(names)}")
    if len(names) < 2:
        return source, "", ""
    member, content = matches[0], source.whole()
    others = ", ".join(name for name in names if name != member)
    note = "" if chosen else f"member {member} of the file was read; --sheet chooses {others}"
    return Source(source.name, content[: parts[names[0]].start] + content[parts[member]]), member, note


def _iconv_name(encoding: str | None) -> str | None:
    """An encoding's name in iconv, which pyreadstat takes, from its name in Python, which --encoding takes."""
    if encoding is None:
        return None
    name = codecs.lookup(encoding).name.replace("_", "-")
    return _ICONV_NAMES.get(name, name)


def _integer_labels(labels: Mapping[object, str]) -> dict[float, str]:
    """The labels of integers, since Stata can label no other number and no string."""
    low, high = INTEGER_RANGES["long"]
    numbers = {float(code): text for code, text in labels.items() if isinstance(code, int | float)}
    return {code: text for code, text in numbers.items() if code.is_integer() and low <= code <= high}


def _in_stata_time(values: Floats, file_format: str, kind: str) -> tuple[Floats, str]:
    is_spss = kind in ("sav", "por")
    since_1960 = values - _SPSS_SECONDS_TO_1960 if is_spss else values
    days, moments = _SPSS_TIMES if is_spss else _SAS_TIMES
    name = file_format.upper().rstrip("0123456789.")
    if re.fullmatch(days, name):
        return since_1960 / (_SECONDS_IN_DAY if is_spss else 1), "%td"
    if re.fullmatch(moments, name):
        with np.errstate(over="ignore"):
            return np.round(since_1960 * 1000), "%tc"
    return values, ""
