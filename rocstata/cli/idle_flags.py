"""Warning of flags such as --sheet that applied to no file. That is known only once a run has read its last file."""

from collections.abc import Collection, Iterator

from rocstata.data.readers.options import ReadOptions

_TEXT, _WORKBOOK = {"delimited"}, {"excel"}
_LABELLED = {"dta", "sav", "por", "sas7bdat", "xpt", "xpt8"}
# By the field of ReadOptions: its flag, the kinds of file that it bears on, and those in words.
_READING_FLAGS = {
    "delimiter": ("--delimiter", _TEXT, "text files"),
    "decimal": ("--decimal", _TEXT | _WORKBOOK, "text files and workbooks"),
    "encoding": ("--encoding", _TEXT | _LABELLED, "files other than workbooks"),
    "sheet": ("--sheet", _WORKBOOK | {"xpt", "xpt8"}, "workbooks"),
    "header": ("--header", _TEXT | _WORKBOOK, "text files and workbooks"),
    "missing": ("--missing", _TEXT | _WORKBOOK | _LABELLED, "the data file and what import reads"),
    "as_double": ("--asdouble", _TEXT, "text files"),
}


def idle_reading_flags(given: ReadOptions, readings: Collection[tuple[str, ReadOptions]]) -> Iterator[str]:
    """A warning for each flag about reading files that had no effect.

    `readings` has the kind of each file that was read, and the options in force for it.
    """
    for field, (flag, kinds, files) in _READING_FLAGS.items():
        value = getattr(given, field)
        in_force = [getattr(options, field) for kind, options in readings if kind in kinds]
        if value != getattr(ReadOptions(), field) and value not in in_force:
            reason = "each line that read a file says how" if in_force and field != "missing" else ""
            yield f"warning: {flag} had no effect: {reason or f'it is for {files}, and no such file was read'}"
