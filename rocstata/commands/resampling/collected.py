"""`simulate` and `statsby`, which run a command many times and keep a row of results from each run."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from rocstata.commands.common.bootstrap_run import empty_replicates, showing_progress
from rocstata.commands.data.columns import required_variables
from rocstata.commands.resampling.expression_list import Statistics, read_items
from rocstata.commands.resampling.grammar.bootstrap import ReplicateFile
from rocstata.commands.resampling.inner_command import (
    InnerCommand,
    Runs,
    dot_interval,
    read_inner,
    refuse_quoted_command,
)
from rocstata.core.arrays import Floats, Integers, Mask
from rocstata.core.grouping import group_codes
from rocstata.data.dataset import Dataset
from rocstata.data.functions import absent
from rocstata.data.missing import undefined_as_missing
from rocstata.data.subscripts import values_at
from rocstata.data.variable import LONGEST_LABEL, Storage, Variable, as_stored
from rocstata.data.writers.dta import dta_bytes
from rocstata.errors import StataError, Unsupported
from rocstata.files import check_writable, named_path, write_file
from rocstata.render.resampling.bstat import legend_lines
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, invalid_syntax, split_at_options, split_clauses
from rocstata.syntax.options import Option, read_options, split_options
from rocstata.syntax.scanning import partition
from rocstata.syntax.varlists import is_legal_name

_BY_OPTIONS = (Option("MISsing", "take missing values as groups too"),)
# A time-series operator, a subscript, a row number or count, or a running sum.
_REACH = re.compile(r"(?i:[LFDS])[0-9]*(?:\([^()]*\))?\.|\w\[(?!\s*[a-z]+\s*=)|\b_[nN]\b|\bsum\(")


def simulate(call: Call, context: Context) -> None:
    """Run the command many times, and keep a row of results from each run.

    The run that shows which results there are is also the first replication. The data are not reset between runs.
    """
    refuse_quoted_command(call)
    if "reps" not in call.options:
        raise StataError("option reps() required")
    collector = _Collector(call, "_sim", context)
    if (seed := call.options.optional("seed", int)) is not None:
        context.generators.seed(seed)
    command, runs = collector.inner.typed, collector.runs
    with runs.leaving_no_trace():
        first = collector.first_run(context.data.copy())
        collector.show_legend()
        values = empty_replicates((call.options.get("reps", 1), len(first)))
        with showing_progress(context, len(values), collector.dot_every, "Simulations ({})") as report:
            for number in range(len(values)):
                values[number] = collector.values_after(command, context.data) if number else first
                report(values[number : number + 1])
    results = collector.as_data(Dataset(row_count=len(values)), values)
    collector.save(results)
    context.data, context.data_file = results, None


def statsby(call: Call, context: Context) -> None:
    """Run the command in each group. Only `if`, `in` and by() choose the rows; the total ignores by()."""
    refuse_quoted_command(call)
    options, whole = call.options, context.data
    if whole.unsaved and "clear" not in options and "saving" not in options:
        raise StataError("no; data in memory would be lost", 4, "add the option clear, or saving()")
    collector = _Collector(call, "_stat", context)
    names, _, suboptions = partition(options.get("by", ""), ",")
    keys = required_variables(names, whole) if "by" in options else []
    keeps_missing = "missing" in read_options(split_options(suboptions), _BY_OPTIONS)
    with collector.runs.leaving_no_trace():
        if collector.dot_every:
            context.console.show([f"(running {collector.inner.name} on estimation sample)"])
        named = collector.inner.qualifying(context)
        width = len(collector.first_run(whole.copy()))
        members = _rows_of_groups(named, keys, keeps_missing=keeps_missing)
        collector.show_legend([("by", " ".join(key.name for key in keys))] if keys else [])
        # A row to stand for each group, and -1 for the total.
        examples = np.array([rows[0] for rows in members] + [-1] * ("total" in options))
        members += [np.flatnonzero(named)] * ("total" in options)
        values, mark = empty_replicates((len(members), width)), context.temporary_name()
        command, sees_all = _restricted(collector.inner, mark, context), _may_read_other_rows(collector.inner)
        with showing_progress(context, len(values), collector.dot_every, "Statsby groups") as report:
            for number, rows in enumerate(members):
                data = _marked(whole, mark, rows) if sees_all else _marked(whole.with_rows(rows), mark)
                values[number] = collector.values_after(command, data)
                report(values[number : number + 1])
    groups = Dataset([replace(key, values=values_at(key.values, examples)) for key in keys], len(examples))
    groups.adopt_labels(whole)
    results = collector.as_data(groups, values).sorted([key.name for key in keys])
    if not collector.save(results):
        context.data, context.data_file = results, None


def _rows_of_groups(named: Mask, keys: Sequence[Variable], *, keeps_missing: bool) -> list[Integers]:
    """The rows of each group, in their order. Groups come in the order of their keys."""
    used = named.copy()
    for key in [] if keeps_missing else keys:
        used &= ~absent(key.values)
    if not (rows := np.flatnonzero(used)).size:
        raise StataError("no observations", 2000)
    codes = group_codes([key.values[rows] for key in keys], len(rows))
    return np.split(rows[np.argsort(codes, kind="stable")], np.cumsum(np.bincount(codes))[:-1])


def _may_read_other_rows(inner: InnerCommand) -> bool:
    """Whether a run needs the rows outside its group, as a program, a lag or a weight such as w[1] may.

    Other runs are given their group alone, so that the work does not grow with groups times rows.
    """
    parts = split_clauses(split_at_options(inner.core.text)[0], inner.clauses.grammar)
    outside_if = inner.typed.text.replace(parts.get("if", ""), "", 1)
    return inner.core.grammar.conduct.by != "groups" or bool(_REACH.search(outside_if))


def _marked(whole: Dataset, name: str, rows: Integers | None = None) -> Dataset:
    """The data with a variable that is 1 in these rows, or in all, and 0 elsewhere."""
    data, marks = whole.copy(), np.zeros(whole.row_count)
    marks[slice(None) if rows is None else rows] = 1
    data.put(Variable(name, marks, "byte"))
    data.arrange([name])  # so that `summarize` with no varlist still ends with the user's last variable
    return data


def _restricted(inner: InnerCommand, mark: str, context: Context) -> Call:
    """The command for the marked rows, all of which pass its own `if` and `in`."""
    main, rest = split_at_options(inner.core.text)
    parts = split_clauses(main, inner.clauses.grammar)
    using = f" using {parts['using']}" if "using" in parts else ""
    prefixes = inner.typed.text.removesuffix(inner.core.text)
    return context.interpreter.parse(
        f"{prefixes}{parts['body']}{using} if {mark} {parts.get('weights', '')}{',' * bool(rest)}{rest}"
    )


class _Collector:
    """The command and the results that are wanted of it. `stem` starts the names of those that were given none."""

    def __init__(self, call: Call, stem: str, context: Context) -> None:
        if not call.inner:
            raise invalid_syntax(call)
        self._call, self._stem, self._context = call, stem, context
        self._items, self.inner = read_items(call.body), read_inner(call.inner, context)
        self._file = call.options.optional("saving", ReplicateFile)
        if self._file:
            check_writable(named_path(self._file.name, ".dta"), replace=self._file.replace)
        self.runs = Runs(context, noisy="noisily" in call.options)
        self.dot_every = dot_interval(call.options)

    def first_run(self, data: Dataset) -> Floats:
        """Run the command once to find which results there are, and return their values.

        With no list of expressions, the results are the coefficients, or else every number in r().
        """
        context = self._context
        self.runs.first(self.inner.typed, data, self.inner.name, self._call.grammar.name)
        posted = context.e if self.runs.posted() else Stored()
        items = self._items
        if not items and "b" not in posted.matrices:
            items = read_items(" ".join(f"{name}=r({name})" for name in context.r.scalars))
        self._all = Statistics(items, posted)
        self._each = [Statistics([item], posted) for item in self._all.items]
        return self._all.values(context)

    def values_after(self, command: Call, data: Dataset) -> Floats | float:
        with self.runs.unobserved():
            if not self.runs.succeeds(command, data):
                return np.nan
            return np.concatenate([self._values_of(statistic) for statistic in self._each])

    def _values_of(self, statistic: Statistics) -> Floats:
        if statistic.items[0].expression is None and statistic.lost_a_term(self._context):
            raise Unsupported("the terms differ between runs", hint="name the coefficients, as in b=_b[x]")
        try:
            return statistic.values(self._context)
        except Unsupported:
            raise
        except StataError:  # as when _b[x] is asked of a model that left x out
            return np.full(len(statistic.columns), np.nan)

    @property
    def _names(self) -> list[str]:
        names = [re.sub(r"^_bs(?=_[0-9]+$)", self._stem, column.variable) for column in self._all.columns]
        return [name if is_legal_name(name) else f"{self._stem}_{n}" for n, name in enumerate(names, 1)]

    def show_legend(self, more: Iterable[tuple[str, str]] = ()) -> None:
        context = self._context
        if "nolegend" in self._call.options:
            return
        named = zip(self._names, self._all.columns, strict=True)
        entries: Sequence[tuple[str, str]] = [
            *((name, column.expression) for name, column in named if not column.is_term),
            *(
                (name.capitalize() if context.style.wording.compact_header else name, text)
                for name, text in more
            ),
        ]
        context.console.show(["", *legend_lines(self.inner.line, entries, context.style)])

    def as_data(self, data: Dataset, values: Floats) -> Dataset:
        storage: Storage = "double" if self._file and self._file.double else "float"
        for name, column, figures in zip(self._names, self._all.columns, values.T, strict=True):
            held = as_stored(undefined_as_missing(figures), storage)
            data.add(Variable(name, held, storage, column.expression[:LONGEST_LABEL]))
        data.label, data.unsaved = f"{self._call.grammar.name}: {self.inner.name}", False
        return data

    def save(self, results: Dataset) -> bool:
        """Write the results to the file of saving(), and return whether there is one."""
        if self._file:
            write_file(named_path(self._file.name, ".dta"), dta_bytes(results), replace=self._file.replace)
        return self._file is not None
