"""What `merge` and `append` share: reading the other file, and making two variables of one name agree."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from rocstata.commands.data.columns import blank_of
from rocstata.commands.data.notes import notes_in, with_notes
from rocstata.data.dataset import Dataset
from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import URL, local_copy_of, locate, read_dataset
from rocstata.data.storage_types import common_storage, type_name
from rocstata.data.variable import Variable, with_width
from rocstata.errors import StataError
from rocstata.render.data import data_reports
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, split_clauses
from rocstata.syntax.scanning import list_items, partition


def using_names(call: Call) -> list[str]:
    """The files after `using`, of which there may be several."""
    if not (names := list_items(split_clauses(partition(call.text, ",")[0], call.grammar).get("using", ""))):
        raise StataError("using required", 100)
    return names


def load_using(name: str, context: Context) -> Dataset:
    if not name:
        raise StataError("invalid file specification")
    name = local_copy_of(name, "dta") if URL.match(name) else name
    data = read_dataset(name, ReadOptions(), kind="dta")
    if path := locate(name, "dta"):
        context.files.read.append(path)
    return data


def keep_from_using(varlist: str, keys: Collection[str], using: Dataset) -> None:
    if varlist:
        using.keep([*keys, *using.names_in(varlist)])


def reconciled(
    ours: Variable, theirs: Variable, call: Call, context: Context
) -> tuple[Variable, Variable, list[str]]:
    """The master's variable, wide enough for both; the other, blank if it is of another kind; and the notes."""
    before, other = type_name(ours), type_name(theirs)
    if ours.is_string != theirs.is_string:
        if "force" not in call.options:
            hint = "with the option force, the values of the using data become missing"
            raise StataError(
                f"variable {ours.name} is {before} in master but {other} in using data", 106, hint
            )
        blanks = np.full(len(theirs.values), blank_of(ours), dtype=ours.values.dtype)
        return (
            ours,
            replace(ours, values=blanks),
            data_reports.forced(ours.name, other, before, context.style),
        )
    if ours.is_string:
        wide = with_width(ours, theirs.width) if theirs.width > ours.width else ours
    else:
        wide = replace(ours, storage=common_storage(ours.storage, theirs.storage), display_format=ours.format)
    after = type_name(wide)
    return (
        wide,
        theirs,
        data_reports.widened(ours.name, before, after, context.style) if after != before else [],
    )


def add_from_using(variable: Variable, result: Dataset, call: Call) -> None:
    """Add a variable that only the using data have, unless a line that was not run gave the master one too."""
    cause = result.doubt_about(variable.name)
    if "nonotes" in call.options:
        variable = replace(variable, characteristics=with_notes(variable.characteristics, {}))
    result.put(variable)
    if cause:
        result.mark_changed(variable.name, cause)


def adopt_labels_and_notes(using: Dataset, result: Dataset, call: Call) -> list[str]:
    """Take over the using data's notes and value labels. Returns a remark on each label that the master has."""
    if "nonotes" not in call.options:
        ours = notes_in(result.characteristics)
        new = [note for note in notes_in(using.characteristics).values() if note not in ours.values()]
        if new:
            added = dict(enumerate(new, max(ours, default=0) + 1))
            result.characteristics = with_notes(result.characteristics, ours | added)
    clashes = [] if "nolabel" in call.options else result.adopt_labels(using)
    return [f"(label {name} already defined)" for name in clashes]
