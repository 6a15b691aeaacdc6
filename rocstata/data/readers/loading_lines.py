"""The Stata lines that load a file as the shell read it."""

from rocstata.data.dataset import Dataset

_COMMANDS = {
    "dta": 'use "{}"',
    "delimited": 'import delimited "{}"',
    "excel": 'import excel "{}", firstrow',
    "sav": 'import spss using "{}"',
    "sas7bdat": 'import sas using "{}"',
    "xpt": 'import sasxport5 "{}"',
    "xpt8": 'import sasxport8 "{}"',
}


def loading_lines(name: str, data: Dataset) -> list[str]:
    """Lines for a log or do-file that give `data`, which `read_dataset` read from the file `name`."""
    return [_COMMANDS[data.file_kind].format(name)]
