"""Choosing a writer by a file's extension."""

from rocstata.data.dataset import Dataset
from rocstata.data.writers.delimited import delimited_bytes
from rocstata.data.writers.dta import dta_bytes
from rocstata.errors import StataError

WRITABLE_SUFFIXES = (".dta", ".csv")


def dataset_bytes(dataset: Dataset, suffix: str) -> bytes:
    if suffix.lower() not in WRITABLE_SUFFIXES:
        hint = f"end the file's name in {' or '.join(WRITABLE_SUFFIXES)}"
        raise StataError(f"data cannot be saved as {suffix or 'a file without an extension'}", 198, hint)
    return dta_bytes(dataset) if suffix.lower() == ".dta" else delimited_bytes(dataset)
