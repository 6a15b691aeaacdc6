"""Reading delimited text."""

import csv
import io

import numpy as np

from rocstata.data.dataset import Dataset, Variable, as_stored
from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.data.readers.decoding import as_utf8
from rocstata.data.readers.names import Wanted, assemble, legal_headings
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.source import Source
from rocstata.data.readers.storage import exact_storage

_MISSING = MISSING_VALUES | dict.fromkeys(["", "NA", "N/A", "NaN", "NULL", "#N/A"], MISSING)


def read_delimited(source: Source, options: ReadOptions, wanted: Wanted) -> Dataset:
    content, _ = as_utf8(source.whole(), source.name, options.encoding)
    header, *rows = filter(
        None, csv.reader(io.StringIO(content.decode()), delimiter=options.delimiter or ",")
    )
    headings = legal_headings(header, options.case or "lower")

    def variable(column: int) -> Variable:
        name, cells = headings[column].name, [row[column].strip() for row in rows]
        try:
            values = np.array([_MISSING.get(cell) or float(cell) for cell in cells])
        except ValueError:
            return Variable(name, np.array(cells, dtype=object), "str")
        storage = exact_storage(values)
        storage = "float" if storage == "double" and not options.as_double else storage
        return Variable(name, as_stored(values, storage), storage)

    return assemble(headings, len(rows), variable, wanted)
