"""`duplicates` and `isid`."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rocstata.commands.data.columns import check_new_variables, required_variables
from rocstata.commands.data.rows import keep_rows
from rocstata.commands.data.using_data import load_using
from rocstata.core.arrays import Integers
from rocstata.core.grouping import ascending_order, first_rows, group_codes, has_ties
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.functions import absent
from rocstata.data.sample import Sample, qualifying_rows
from rocstata.data.storage_types import exact_storage
from rocstata.data.variable import Variable
from rocstata.errors import StataError
from rocstata.render.data import data_reports
from rocstata.render.data.data_messages import variables_that
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import partition

_NONE = ["", "(0 observations are duplicates)"]


class _Copies(NamedTuple):
    """The rows of a sample, in groups of duplicates.

    `groups` numbers the rows of the sample by their values, and `sizes` counts each group's rows.
    """

    variables: list[Variable]
    sample: Sample
    groups: Integers
    sizes: Integers

    @property
    def rows(self) -> Integers:
        return np.flatnonzero(self.sample.mask)


def report(call: Call, context: Context) -> None:
    copies = _copies(call, context)
    sizes, groups = np.unique(copies.sizes, return_counts=True)
    _show_heading(call, copies, context)
    context.console.show(data_reports.copies_table(sizes.tolist(), groups.tolist(), context.style))
    context.r = Stored({"unique_value": len(copies.sizes), "N": copies.sample.size})


def tag(call: Call, context: Context) -> None:
    if not (name := call.options.get("generate", "")):
        raise StataError("option generate() required")
    check_new_variables([name], 1, context.data)
    copies = _copies(call, context)
    others = copies.sample.as_column(copies.sizes[copies.groups].astype(np.float64) - 1, "double")
    _show_heading(call, copies, context)
    context.data.add(Variable(name, others, exact_storage(others), display_format="%12.0g"))


def drop(call: Call, context: Context) -> None:
    if call.body and "force" not in call.options:
        raise StataError("force option required with duplicates drop varlist")
    data, copies = context.data, _copies(call, context)
    kept = ~copies.sample.mask
    kept[copies.rows[first_rows(copies.groups)]] = True
    _show_heading(call, copies, context)
    context.r = Stored({"N_drop": int((~kept).sum()), "N": copies.sample.size})
    if kept.all():
        context.console.show(_NONE)
        return
    context.console.show([""])
    keep_rows(kept, context)
    if cause := data.unknown.get(Aspect.ORDER):
        # Which row comes first is unknown. That matters for the variables in which the copies differ.
        firsts = copies.rows[first_rows(copies.groups)[copies.groups]]
        for name in set(data.names) - data.unknown_variables.keys():
            if (data[name].values[copies.rows] != data[name].values[firsts]).any():
                context.data.mark_changed(name, cause)
        context.data.mark(Aspect.SAMPLE, cause)


def list_all(call: Call, context: Context) -> None:
    copies = _copies(call, context)
    order = ascending_order([copies.groups], len(copies.groups))
    _list(call, copies, order[copies.sizes[copies.groups[order]] > 1], context, examples=False)


def list_examples(call: Call, context: Context) -> None:
    copies = _copies(call, context)
    _list(call, copies, first_rows(copies.groups)[copies.sizes > 1], context, examples=True)


def run_isid(call: Call, context: Context) -> None:
    if call.using is not None and "sort" in call.options:
        raise StataError("sort option not allowed with using")
    data = context.data if call.using is None else load_using(call.using, context)
    keys = required_variables(call.body, data)
    names = [key.name for key in keys]
    if "missok" not in call.options and any(absent(key.values).any() for key in keys):
        raise StataError(f"{variables_that(names, 'should', 'should')} never be missing", 459)
    if has_ties([key.values for key in keys], data.row_count):
        raise StataError(f"{variables_that(names, 'does', 'do')} not uniquely identify the observations", 459)
    if "sort" in call.options:
        context.data = data.sorted(names)
        if context.data is not data:
            context.console.show([f"(data now sorted by {' '.join(names)})"])


def _copies(call: Call, context: Context) -> _Copies:
    variables = required_variables(call.body or "_all", context.data)
    if not (sample := Sample(qualifying_rows(call, context))).size:
        raise StataError("no observations", 2000)
    groups = sample.groups(variables)
    return _Copies(variables, sample, groups, np.bincount(groups))


def _show_heading(call: Call, copies: _Copies, context: Context) -> None:
    names = [variable.name for variable in copies.variables] if call.body else []
    context.console.show(data_reports.duplicates_heading(names, context.style))


def _list(call: Call, copies: _Copies, places: Integers, context: Context, *, examples: bool) -> None:
    """List these places of the sample through `list` itself, which also gets the options."""
    data, rows, groups = context.data, copies.rows[places], copies.groups[places]
    shown = [replace(variable, values=variable.values[rows]) for variable in copies.variables]
    group_title, row_title, example_title = context.style.wording.duplicates_columns
    leading = {group_title: group_codes([groups], len(groups)) + 1} if len(set(groups.tolist())) > 1 else {}
    leading |= {"#": copies.sizes[groups], example_title: rows + 1} if examples else {row_title: rows + 1}
    # A title gets a trailing blank if a variable has its name.
    titles = (f"{title} " if title in data else title for title in leading)
    table = Dataset(
        [
            *(
                Variable(title, column * 1.0, "long")
                for title, column in zip(titles, leading.values(), strict=True)
            ),
            *shown,
        ]
    )
    if any(variable.value_label for variable in shown):
        table.value_labels = data.value_labels
    _show_heading(call, copies, context)
    if not len(rows):
        context.console.show(_NONE)
        return
    listing = context.interpreter.parse(f"list, noobs {partition(call.text, ',')[2]}")
    context.data = table
    try:
        context.interpreter.run_call(listing)
    finally:
        context.data = data
