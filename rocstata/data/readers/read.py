"""Finding the file that a user names, and choosing its reader."""

import os
import re
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from rocstata.data.dataset import Dataset
from rocstata.data.readers.dta import read_dta
from rocstata.data.readers.dta_header import looks_like_dta
from rocstata.data.readers.options import ReadOptions, check_decimal
from rocstata.data.readers.source import Source, open_source
from rocstata.data.readers.text_encodings import check_encoding
from rocstata.errors import Shortcoming, StataError
from rocstata.files import named_path, path_to_read

URL = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+://")
_DEFAULT_SUFFIXES = {
    None: [".dta"],
    "dta": [".dta"],
    "delimited": [".csv"],
    "excel": [".xlsx", ".xls"],
    "raw": [".raw"],
    "sav": [".sav"],
    "zsav": [".zsav"],
    "sas7bdat": [".sas7bdat"],
    "xpt": [".xpt"],
    "xpt8": [".v8xpt", ".xpt"],
}
# Not .xls, which instruments often put on text files.
_KINDS_BY_SUFFIX = {
    ".sav": "sav",
    ".zsav": "sav",
    ".por": "por",
    ".sas7bdat": "sas7bdat",
    ".xpt": "xpt",
} | dict.fromkeys((".xlsx", ".xlsm", ".xlsb", ".ods"), "excel")
_KINDS_BY_MARK = {
    b"PK\x03\x04": "excel",
    b"\xd0\xcf\x11\xe0": "excel",
    b"$FL2": "sav",
    b"$FL3": "sav",
    bytes(12) + b"\xc2\xea\x81\x60": "sas7bdat",
    b"HEADER RECORD*******LIBV8": "xpt8",
    b"HEADER RECORD*******LIB": "xpt",
}
_FLAG_KINDS = {
    "delimiter": {"delimited"},
    "decimal": {"delimited", "excel"},
    "header": {"delimited", "excel"},
    "sheet": {"excel", "xpt", "xpt8"},
}


def locate(source: str, kind: str | None = None) -> Path | None:
    """The path that would be read; None for standard input."""
    if source == "-":
        return None
    names = [named_path(source, suffix) for suffix in [*_DEFAULT_SUFFIXES[kind], ""]]
    # One at a time, so that it is no matter if a later choice is unknown.
    return next(filter(_can_hold_data, map(path_to_read, names)), None) or path_to_read(names[0])


def local_copy_of(address: str, kind: str, other_remedy: str = "") -> str:
    """The name of the file in the working folder that is read for an address, since the network is never used."""
    name = PurePosixPath(re.split(r"[?#]", address)[0].replace("\\", "/")).name
    path = locate(name, kind) if name else None
    if path is not None and os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises on a name that is too long
        return name
    hint = f"rocstata never uses the network: put {path or 'the file'} in the working folder{other_remedy}"
    raise Shortcoming(f"file {address} not found", 601, hint)


def read_dataset(
    source: str,
    options: ReadOptions = ReadOptions(),  # noqa: B008 - it is frozen
    *,
    kind: str | None = None,
    wanted: Callable[[str], bool] | None = None,
    tidy: bool | None = None,
) -> Dataset:
    """Read a file. Columns that `wanted` turns down are read when they are first used, if ever.

    A file of no stated `kind` is also tidied, unless `tidy` says otherwise: a header of several rows is
    recognized, and a spreadsheet's errors are missing. Stata's `import` does neither, and do-files count on that.
    """
    tidy = kind is None if tidy is None else tidy
    if URL.match(source):
        hint = "rocstata never uses the network; download the file and name the copy"
        raise StataError(f"file {source} could not be opened", 603, hint)
    if options.encoding is not None:
        check_encoding(options.encoding)
    if options.decimal is not None:
        check_decimal(options.decimal)
    try:
        opened = open_source(locate(source, kind))
        if kind is None:
            kind = _kind_of(opened)
            _check_flags_apply(options, kind, opened.name)
        else:
            kind = "por" if kind == "sav" and _is_portable(opened) else reader_of(kind)
        data = _read(opened, kind, options, wanted, tidy)
    except MemoryError as error:
        raise StataError(f"file {source} is too large for the memory that is free", 909) from error
    data.file_kind = kind
    if not options.missing:
        return data
    from rocstata.data.readers.missing_codes import without_codes

    return without_codes(data, options.missing)


def kind_of_file(name: str) -> str:
    """Which reader a file that can be opened twice would get."""
    return _kind_of(open_source(locate(name)))


def reader_of(kind: str) -> str:
    """The kind whose reader is used: `raw` and `zsav` differ from others only in their default extension."""
    return {"raw": "delimited", "zsav": "sav"}.get(kind, kind)


def _read(
    source: Source, kind: str, options: ReadOptions, wanted: Callable[[str], bool] | None, tidy: bool
) -> Dataset:
    if kind == "dta":
        return read_dta(source, options, wanted)
    if kind == "delimited":
        from rocstata.data.readers.delimited import read_delimited

        return read_delimited(source, options, wanted, tidy=tidy)
    if kind == "excel":
        from rocstata.data.readers.workbook import read_workbook

        return read_workbook(source, options, wanted, tidy=tidy)
    from rocstata.data.readers.spss_sas import read_spss_or_sas

    data = read_spss_or_sas(source, kind, options, wanted)
    data.origin = data.origin._replace(is_tidied=tidy)
    return data


def _can_hold_data(path: Path) -> bool:
    try:
        return path.exists() and not path.is_dir()
    except OSError:
        return False


def _kind_of(source: Source) -> str:
    """The kind of a file, by its first bytes or else its extension. A name that ends in .dta is believed."""
    suffix = Path(source.name.lower().removesuffix(".gz")).suffix
    start = source.start(32)
    if suffix == ".dta" or looks_like_dta(start):
        return "dta"
    marked = next((kind for mark, kind in _KINDS_BY_MARK.items() if start.startswith(mark)), None)
    return marked or ("por" if _is_portable(source) else _KINDS_BY_SUFFIX.get(suffix, "delimited"))


def _is_portable(source: Source) -> bool:
    """Whether this is an SPSS portable file: text, with its mark after a banner and a table of characters."""
    return re.sub(rb"[\r\n]", b"", source.start(500))[456:464] == b"SPSSPORT"


def _check_flags_apply(options: ReadOptions, kind: str, name: str) -> None:
    for flag, kinds in _FLAG_KINDS.items():
        if getattr(options, flag) is not None and kind not in kinds:
            meant = {"sheet": "workbooks", "header": "text files and workbooks"}.get(flag, "text files")
            raise StataError(f"--{flag} is for {meant}, and {name} is not one")
