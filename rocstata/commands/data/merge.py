"""`merge`, in the syntax of Stata 11 on and in the older one."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rocstata.commands.data import using_data
from rocstata.commands.data.columns import check_size, required_names
from rocstata.core.arrays import AnyArray, Integers
from rocstata.core.grouping import group_codes, has_ties
from rocstata.core.summaries.group_statistics import turns_in_groups
from rocstata.data.dataset import Aspect, Dataset
from rocstata.data.functions import absent
from rocstata.data.storage_types import type_name
from rocstata.data.subscripts import values_at
from rocstata.data.variable import Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.data import data_reports
from rocstata.render.data.data_messages import variables_that
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.scanning import abbreviates

MASTER_ONLY, USING_ONLY, MATCHED, UPDATED, CONFLICT = range(1, 6)

_KIND = re.compile(r"([1mn])\s*:\s*([1mn])(?:\s+|$)")
_OUTCOMES = {
    "MASters": MASTER_ONLY,
    "USIngs": USING_ONLY,
    "MATches": MATCHED,
    "MATched": MATCHED,
    "MATCH_UPdates": UPDATED,
    "MATCH_CONflicts": CONFLICT,
}
_ONLY_OLD = ("_merge", "unique", "uniqmaster", "uniqusing", "sort", "nokeep", "nosummary")
_ONLY_NEW = ("keepusing", "generate", "nogenerate", "assert", "noreport", "sorted", "force")


class _Merged(NamedTuple):
    """The merged data. `outcomes` has the code of `_merge` for each row."""

    data: Dataset
    outcomes: Integers


def run(call: Call, context: Context) -> None:
    kind = _KIND.match(call.body)
    for option in _ONLY_OLD if kind else _ONLY_NEW:
        if option in call.options:
            raise StataError(f"option {option} not allowed", hint="it belongs to merge's other syntax")
    if kind:
        _merge(call, context, call.body[kind.end() :], (kind[1] == "1", kind[2] == "1"))
    else:
        _merge_in_old_syntax(call, context)


def _merge(call: Call, context: Context, varlist: str, unique: tuple[bool, bool]) -> None:
    options, master = call.options, context.data
    kept, asserted = (_outcomes(options.get(option, ""), option) for option in ("keep", "assert"))
    if varlist == "_n" and not all(unique):
        raise StataError("_n may be used only with merge 1:1")
    keys = [] if varlist == "_n" else required_names(varlist, master)
    name, *others = using_data.using_names(call)
    if others:
        raise StataError(f"invalid '{others[0]}'", hint="put a file name that has blanks in double quotes")
    using = _using(name, keys, options.get("keepusing", ""), context)
    marker = "" if "nogenerate" in options else options.get("generate", "_merge")
    _check_marker(marker, master, using)
    if "sorted" in options:
        _check_sorted(keys, master, using)
    for data, side, must_be_unique in zip((master, using), ("master", "using"), unique, strict=True):
        if must_be_unique and _has_ties(keys, data):
            raise StataError(_not_unique(keys, side), 459)

    result, outcomes = _merged(master.sorted(keys), using, keys, call, context)
    if marker:
        result.add(data_reports.merge_marker(marker, outcomes, context.style))
        result.define_label("_merge", data_reports.merge_labels(context.style))
    result.sorted_by = tuple(keys) if all(unique) and USING_ONLY not in outcomes else ()
    if asserted and not np.isin(outcomes, asserted).all():
        context.data = result
        raise StataError(data_reports.merge_assertion(asserted), 9)
    if kept:
        rows = np.flatnonzero(np.isin(outcomes, kept))
        result, outcomes = result.with_rows(rows), outcomes[rows]
    context.data = result
    if "noreport" not in options:
        counts = np.bincount(outcomes, minlength=CONFLICT + 1)[1:].tolist()
        context.console.show(data_reports.merge_table(counts, marker, context.style, "update" in options))


def _merge_in_old_syntax(call: Call, context: Context) -> None:
    """Run `merge [varlist] using file`. The data must be sorted, and keys may repeat on either side."""
    options, master = call.options, context.data
    name, *others = using_data.using_names(call)
    if others:
        raise Unsupported("merge with several using files not allowed", hint="merge one file at a time")
    keys = required_names(call.body, master) if call.body else []
    using = _using(name, keys, options.get("keep", ""), context)
    _check_marker(marker := options.get("_merge", "_merge"), master, using)
    if "sort" not in options:
        _check_sorted(keys, master, using)
    declared = {side for side in ("master", "using") if f"uniq{side}" in options}
    if "unique" in options or ("sort" in options and not declared):
        declared = {"master", "using"}
    messages = data_reports.old_merge_syntax(context.settings.declared_version, context.settings.version)
    for data, side in ((master, "master"), (using, "using")):
        if _has_ties(keys, data):
            if side in declared:
                raise StataError(_not_unique(keys, side), 459)
            messages.append(_not_unique(keys, side))
    context.console.show(messages)
    result, outcomes = _merged(master.sorted(keys), using, keys, call, context)
    result.add(Variable(marker, outcomes.astype(np.float64), "byte"))
    result.sorted_by = ()
    context.data = result.with_rows(np.flatnonzero(outcomes != USING_ONLY)) if "nokeep" in options else result


def _outcomes(text: str, option: str) -> list[int]:
    codes = set()
    for word in text.split():
        named = (
            code for spelling, code in _OUTCOMES.items() if abbreviates(word, spelling) or word == str(code)
        )
        if (code := next(named, None)) is None:
            hint = "write master, using, match, match_update, match_conflict, or their codes 1 to 5"
            raise StataError(f"{word}:  invalid result type in option {option}()", hint=hint)
        codes.add(code)
    return sorted(codes)


def _using(name: str, keys: list[str], kept: str, context: Context) -> Dataset:
    using = using_data.load_using(name, context)
    for key in keys:
        if key not in using:
            raise StataError(f"variable {key} not found", 111, f"{name} does not have this key")
        ours, theirs = context.data[key], using[key]
        if ours.is_string != theirs.is_string:
            raise StataError(
                f"key variable {key} is {type_name(ours)} in master but {type_name(theirs)} in using data",
                106,
                "make both numeric with destring, or both strings with tostring",
            )
    using_data.keep_from_using(kept, keys, using)
    return using


def _check_marker(marker: str, master: Dataset, using: Dataset) -> None:
    for data in (master, using) if marker else ():
        data.check_free(marker)


def _check_sorted(keys: list[str], master: Dataset, using: Dataset) -> None:
    for data, side in ((master, "master"), (using, "using")):
        if not data.is_in_order(keys):
            data.require(Aspect.ORDER)
            raise StataError(f"{side} data not sorted", 5)


def _has_ties(keys: list[str], data: Dataset) -> bool:
    return bool(keys) and has_ties([data[key].values for key in keys], data.row_count)


def _not_unique(keys: list[str], side: str) -> str:
    return f"{variables_that(keys, 'does', 'do')} not uniquely identify observations in the {side} data"


def _merged(master: Dataset, using: Dataset, keys: list[str], call: Call, context: Context) -> _Merged:
    """Join the using data to a master that is sorted by the keys. With no keys, rows pair by their numbers."""
    master_rows, using_rows = _pairs(master, using, keys)
    check_size(len(master_rows), len({*master.names, *using.names}))
    outcomes = np.where(master_rows < 0, USING_ONLY, np.where(using_rows < 0, MASTER_ONLY, MATCHED))
    if len(master_rows) == master.row_count:
        result = master.copy()
    else:
        result = master.lengthened(master.row_count + 1).with_rows(master_rows)  # so that row -1 is blank
    using_only, messages = outcomes == USING_ONLY, []
    for theirs in using:
        if theirs.name not in master:
            using_data.add_from_using(
                replace(theirs, values=values_at(theirs.values, using_rows)), result, call
            )
        elif theirs.name not in master.unknown_variables or "update" in call.options:
            ours, theirs, notes = using_data.reconciled(result[theirs.name], theirs, call, context)
            values = ours.values
            if using_only.any():
                values = np.where(using_only, values_at(theirs.values, using_rows), values)
            if "update" in call.options:
                values = _updated(
                    values, values_at(theirs.values, using_rows), outcomes, "replace" in call.options
                )
            result.put(replace(ours, values=values))
            messages += notes
    context.console.show(messages + using_data.adopt_labels_and_notes(using, result, call))
    return _Merged(result, outcomes)


def _pairs(master: Dataset, using: Dataset, keys: list[str]) -> tuple[Integers, Integers]:
    if not keys:
        master.require(Aspect.ORDER)
        return _paired_rows(np.arange(master.row_count), np.arange(using.row_count))
    if Aspect.ORDER in master.unknown and _has_ties(keys, master) and _has_ties(keys, using):
        master.require(Aspect.ORDER)  # it decides which rows meet
    columns = [np.concatenate([master[key].values, using[key].values]) for key in keys]
    codes = group_codes(columns, master.row_count + using.row_count)
    return _paired_rows(codes[: master.row_count], codes[master.row_count :])


def _paired_rows(master_keys: Integers, using_keys: Integers) -> tuple[Integers, Integers]:
    """For each row of the result, its row in the master and in the using data; -1 where it has none.

    Within a key the nth row of one side meets the nth of the other, and the last row of the shorter side
    meets all that are left. The master's rows come first, in their order. Then come, by key, the using
    rows that had no match or were a further one.
    """
    key_count = max(master_keys.max(initial=0), using_keys.max(initial=0)) + 1
    master_sizes, using_sizes = (np.bincount(keys, minlength=key_count) for keys in (master_keys, using_keys))
    further = np.flatnonzero(turns_in_groups(using_keys) >= master_sizes[using_keys])
    further = further[np.argsort(using_keys[further], kind="stable")]
    partners = _nth_rows(using_keys, using_sizes, master_keys, turns_in_groups(master_keys))
    last_masters = _nth_rows(master_keys, master_sizes, using_keys[further], len(master_keys))
    return np.append(np.arange(len(master_keys)), last_masters), np.append(partners, further)


def _nth_rows(keys: Integers, sizes: Integers, wanted: Integers, turns: Integers | int) -> Integers:
    """For each wanted key, its nth row among `keys`, or its last if it has fewer; -1 if it has none."""
    places = (np.cumsum(sizes) - sizes)[wanted] + np.minimum(turns, sizes[wanted] - 1)
    return np.where(sizes[wanted] > 0, np.append(np.argsort(keys, kind="stable"), -1)[places], -1)


def _updated(ours: AnyArray, theirs: AnyArray, outcomes: Integers, replaces: bool) -> AnyArray:
    """Fill in missing values, and raise the rows' outcomes to say so. A conflict outranks an update."""
    offered = (outcomes >= MATCHED) & ~absent(theirs)
    filled = offered & absent(ours)
    conflicting = offered & ~filled & (ours != theirs)
    outcomes[filled & (outcomes == MATCHED)] = UPDATED
    outcomes[conflicting] = CONFLICT
    return np.where(offered if replaces else filled, theirs, ours)
