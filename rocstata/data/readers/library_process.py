"""The program that calls python-calamine or pyreadstat, in a process of its own.

It reads a pickled request on standard input and writes a pickled answer. It imports nothing of rocstata.
"""

import pickle
import re
import sys
import zipfile
from pathlib import Path
from typing import Any

_UNSAVED_FORMULA = re.compile(rb'(?<!t="str")><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_PYREADSTAT_READERS = {
    "sav": "read_sav",
    "sas7bdat": "read_sas7bdat",
    "xpt": "read_xport",
    "xpt8": "read_xport",
}


def sheet_cells(path: str, sheet: str | None) -> dict[str, Any]:
    """The chosen sheet, or else the first visible one with a number in it, to pass over a cover sheet."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with Path(path).open("rb") as file:  # given a path, it would go by the extension
        workbook = CalamineWorkbook.from_filelike(file)
    sheets = [entry for entry in workbook.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
    names = [entry.name for entry in sheets]
    if sheet is None:
        choices = [entry.name for entry in sheets if entry.visible == SheetVisibleEnum.Visible]
    else:
        choices = [name for name in names if name.casefold() == sheet.casefold()]
        choices += [name for number, name in enumerate(names, 1) if str(number) == sheet]
        choices = choices[:1]
    filled = [cells for cells in map(workbook.get_sheet_by_name, choices) if cells.start is not None]
    chosen = next(filter(_has_numbers, filled), filled[0] if filled else None)
    return {
        "names": names,
        "found": bool(choices),
        "name": chosen.name if chosen else "",
        "rows": chosen.to_python(skip_empty_area=False) if chosen else [],
        "others": [other.name for other in filled if other is not chosen],
        "has_unsaved_formulas": _has_unsaved_formulas(path),
    }


def _has_unsaved_formulas(path: str) -> bool:
    """Programs such as openpyxl write a formula without its value, and calamine then gives an empty cell."""
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        return any(_UNSAVED_FORMULA.search(archive.read(name)) for name in sheets)


def _has_numbers(sheet: Any) -> bool:
    return any(isinstance(cell, int | float) for row in sheet.to_python(nrows=100) for cell in row)


def labelled_columns(path: str, kind: str, encoding: str | None) -> dict[str, Any]:
    """An SPSS or SAS file. User-missing values come as missing, and dates as the file's own numbers."""
    import numpy as np
    import pyreadstat

    read: Any = getattr(pyreadstat, _PYREADSTAT_READERS[kind])
    columns, about = read(path, encoding=encoding, output_format="dict", disable_datetime_conversion=True)
    for name, cells in columns.items():
        if about.readstat_variable_types[name] == "string":
            columns[name] = [cell if isinstance(cell, str) else "" for cell in cells]
        else:
            columns[name] = np.array(cells, dtype=np.float64)
    return {
        "columns": dict(columns),
        "label": about.file_label or "",
        "labels": about.column_names_to_labels,
        "value_labels": about.variable_value_labels,
        "formats": about.original_variable_types,
    }


def main() -> None:
    task, arguments = pickle.load(sys.stdin.buffer)
    answer: dict[str, Any]
    try:
        answer = sheet_cells(*arguments) if task == "sheet_cells" else labelled_columns(*arguments)
    except BaseException as error:  # a panic in Rust is not an Exception
        answer = {"failure": str(error) or type(error).__name__}
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main()
