"""`tabulate`, `tab1` and `tab2`."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from rocstata import limits
from rocstata.commands.data.columns import check_size
from rocstata.commands.summaries.tabulated_means import show_means
from rocstata.core.arrays import AnyArray, Floats, Integers
from rocstata.core.distributions import chi2_tail
from rocstata.core.summaries import contingency, fisher_exact
from rocstata.data.missing import missing_as_nan
from rocstata.data.sample import Sample, has_analytic_weights, select_sample
from rocstata.data.variable import LONGEST_LABEL, Variable
from rocstata.errors import StataError, Unsupported
from rocstata.render.data.data_listing import value_text
from rocstata.render.numbers import formatted
from rocstata.render.summaries import frequencies
from rocstata.render.summaries.frequencies import CellFigure, Margin, association_tests
from rocstata.results.stored import Matrix, Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call, split_clauses
from rocstata.syntax.options import Options
from rocstata.syntax.scanning import partition
from rocstata.syntax.varlists import check_new_name

_ONLY_ONE_WAY = ("generate", "sort")
_TESTS = ("chi2", "lrchi2", "v", "gamma", "taub", "exact", "all")
_ONLY_TWO_WAY = (*_TESTS, "row", "column", "cell", "expected", "matcol", "key", "nokey", "wrap")
_STEPS_OF_EXACT_TEST = 1_000_000


@dataclass(frozen=True)
class _Side:
    """A variable's distinct values in the sample, and which of them each row has."""

    variable: Variable
    values: AnyArray
    codes: Integers
    labels: dict[float, str]

    @property
    def margin(self) -> Margin:
        texts = [value_text(self.variable, value, self.labels) for value in self.values.tolist()]
        return Margin(self.variable.title, texts, max([self.variable.width, *map(len, self.labels.values())]))


def run_tabulate(call: Call, context: Context) -> None:
    variables = context.data.varlist(call.body)
    if not variables:
        raise StataError("varlist required", 100)
    if len(variables) > 2:
        raise StataError("too many variables specified", 103)
    for name in _ONLY_TWO_WAY if len(variables) == 1 else _ONLY_ONE_WAY:
        if name in call.options:
            raise StataError(
                f"option {name} not allowed", hint=f"it is not for a table of {len(variables)} variables"
            )
    _tabulate(variables, call, context)


def run_tab1(call: Call, context: Context) -> None:
    if not call.body:
        raise StataError("varlist required", 100)
    _tabulate_each([[variable] for variable in context.data.varlist(call.body)], call, context)


def run_tab2(call: Call, context: Context) -> None:
    if not call.body:
        raise StataError("varlist required", 100)
    variables = context.data.varlist(call.body)
    if len(variables) < 2:
        raise StataError("too few variables specified", 102)
    pairs = [list(pair) for pair in combinations(variables, 2)]
    _tabulate_each(pairs[: len(variables) - 1] if "firstonly" in call.options else pairs, call, context)


def _tabulate_each(tables: list[list[Variable]], call: Call, context: Context) -> None:
    clauses = split_clauses(partition(call.text, ",")[0], call.grammar)
    qualifiers = " ".join(f"{word} {clauses[word].strip()}" for word in ("if", "in") if word in clauses)
    for variables in tables:
        names = " by ".join(variable.name for variable in variables)
        context.console.show(["", f"-> tabulation of {names} {qualifiers}"])
        _tabulate(variables, call, context)


def _tabulate(variables: list[Variable], call: Call, context: Context) -> None:
    options = call.options
    summarized = [context.data.variable(options.get("summarize", ""))] if "summarize" in options else []
    if (
        call.weight
        and call.weight.kind != "fweight"
        and (test := next((each for each in _TESTS if each in options), None))
    ):
        raise StataError(f"option {test} not allowed with {call.weight.kind}s")
    sample = select_sample(call, context, [*([] if "missing" in options else variables), *summarized])
    if not sample.size:
        context.r = Stored(dict.fromkeys(["N", "r", "c"][: len(variables) + 1], 0.0))
        context.console.show(["no observations"])
        return
    sides = [_side(variable, sample, call, context) for variable in variables]
    weights = np.ones(sample.size) if sample.weights is None else sample.weights
    if (
        has_analytic_weights(call) and not summarized
    ):  # a table of means shows the sums of the weights as given
        weights = weights * (sample.size / weights.sum())
    count_format = "%10.0g" if call.weight and call.weight.kind != "fweight" else frequencies.COUNT_FORMAT
    if summarized:
        margins, codes = [side.margin for side in sides], [side.codes for side in sides]
        show_means(margins, codes, summarized[0], sample.values(summarized[0]), weights, call, context)
    elif len(sides) == 1:
        _one_way(sides[0], sample, weights, count_format, call, context)
    else:
        _two_way(sides[0], sides[1], weights, count_format, call, context)


def _side(variable: Variable, sample: Sample, call: Call, context: Context) -> _Side:
    values, codes = np.unique(sample.values(variable), return_inverse=True)
    return _Side(
        variable, values, codes, {} if "nolabel" in call.options else context.data.labels_of(variable)
    )


def _one_way(
    side: _Side, sample: Sample, weights: Floats, count_format: str, call: Call, context: Context
) -> None:
    options = call.options
    limits.TABLE_ROWS.check(len(side.values))
    counts = np.bincount(side.codes, weights).astype(np.float64)
    order = np.argsort(-counts, kind="stable") if "sort" in options else np.arange(len(counts))
    matrices = _matrices(options, counts[order, None], side.values[order])
    if "generate" in options:
        _generate_indicators(options.get("generate", ""), side, sample, context)
    _keep(matrices, context)
    context.r = Stored({"N": float(counts.sum()), "r": float(len(counts))})
    if "nofreq" not in options and not context.console.quiet:
        margin = side.margin
        margin = margin._replace(labels=[margin.labels[place] for place in order.tolist()])
        figures = np.column_stack([counts[order], 100 * counts[order] / counts.sum()])
        table = Matrix.of(figures, margin.labels, ["frequency", "percent"])
        context.offer_table(call, lambda: table.captioned(f"Frequencies of {margin.title}", margin.title))
        context.console.show(frequencies.one_way_table(margin, counts[order].tolist(), count_format))


def _generate_indicators(stub: str, side: _Side, sample: Sample, context: Context) -> None:
    data, names = context.data, [f"{stub}{number}" for number in range(1, len(side.values) + 1)]
    for name in names:
        data.check_free(name)
    check_size(data.row_count, data.variable_count + len(names))
    for code, (name, value) in enumerate(zip(names, side.values.tolist(), strict=True)):
        # Stata pads a number here to its format's width.
        text = value if isinstance(value, str) else side.labels.get(value, formatted(value, "%11.4f"))
        label = f"{side.variable.name}=={text}"[:LONGEST_LABEL]
        data.add(
            Variable(name, sample.as_column((side.codes == code).astype(np.float64), "byte"), "byte", label)
        )


def _two_way(
    rows: _Side, columns: _Side, weights: Floats, count_format: str, call: Call, context: Context
) -> None:
    options = call.options
    shape = len(rows.values), len(columns.values)
    limits.TABLE_ROWS.check(shape[0])
    limits.TABLE_COLUMNS.check(shape[1])
    cells = np.bincount(rows.codes * shape[1] + columns.codes, weights, shape[0] * shape[1])
    counts = cells.astype(np.float64).reshape(shape)
    tests = tests_of_association(counts, options)
    _keep(_matrices(options, counts, rows.values, columns.values), context)
    context.r = Stored({"N": float(counts.sum()), "r": float(shape[0]), "c": float(shape[1]), **tests})
    if not context.console.quiet:
        show_two_way(counts, (rows.margin, columns.margin), tests, count_format, call, context)


def show_two_way(
    counts: Floats,
    margins: tuple[Margin, Margin],
    tests: dict[str, float],
    count_format: str,
    call: Call,
    context: Context,
) -> None:
    """Print the counts, with the figures that the options add to each cell, and then the tests."""
    options, (rows, columns) = call.options, margins
    table, title = Matrix.of(counts, rows.labels, columns.labels), f"{rows.title} by {columns.title}"
    context.offer_table(call, lambda: table.captioned(title, rows.title, has_own_columns=True))
    if tests:
        figures = Matrix.of(list(tests.values()), ["association"], list(tests))
        context.offer_table(call, lambda: figures.captioned(f"Tests of {title}", "Test of"))
    if items := _items(counts, count_format, options):
        if "key" in options or (len(items) > 1 and "nokey" not in options):
            context.console.show(frequencies.key_of(items))
        linesize = None if "wrap" in options else context.settings.linesize
        context.console.show(["", *frequencies.table_of_items(items, rows, columns, linesize)])
    context.console.show(association_tests(tests, contingency.degrees_of_freedom(counts), context.style))


def _items(counts: Floats, count_format: str, options: Options) -> list[CellFigure]:
    table = frequencies.with_totals(counts)
    possible = {
        "expected": CellFigure(
            "expected frequency", frequencies.with_totals(contingency.expected_counts(counts)), "%10.1fc"
        ),
        "row": CellFigure("row percentage", 100 * table / table[:, -1:], "%10.2f"),
        "column": CellFigure("column percentage", 100 * table / table[-1], "%10.2f"),
        "cell": CellFigure("cell percentage", 100 * table / table[-1, -1], "%10.2f"),
    }
    first = [] if "nofreq" in options else [CellFigure("frequency", table, count_format)]
    return first + [item for name, item in possible.items() if name in options]


def tests_of_association(counts: Floats, options: Options) -> dict[str, float]:
    """The tests and measures that the options ask for, under their names in r()."""
    if min(counts.shape) < 2:
        return {}
    df, found = contingency.degrees_of_freedom(counts), dict[str, float]()

    def wanted(name: str) -> bool:
        return name in options or "all" in options

    for name, suffix, test in (
        ("chi2", "", contingency.pearson_chi2),
        ("lrchi2", "_lr", contingency.likelihood_ratio_chi2),
    ):
        if wanted(name):
            found |= {f"chi2{suffix}": (chi2 := test(counts)), f"p{suffix}": chi2_tail(chi2, df)}
    if wanted("v"):
        found["CramersV"] = contingency.cramers_v(counts)
    if wanted("gamma"):
        found["gamma"], found["ase_gam"] = contingency.gamma(counts)
    if wanted("taub"):
        found["taub"], found["ase_taub"] = contingency.tau_b(counts)
    if "exact" in options and df == 1:
        found["p_exact"], found["p1_exact"] = fisher_exact.two_by_two(counts)
    elif "exact" in options:
        try:
            found["p_exact"] = fisher_exact.any_table(counts, _STEPS_OF_EXACT_TEST * options.get("exact", 1))
        except fisher_exact.TooMuchWork:
            hint = "the table is too large for Fisher's test; use chi2, or allow ten times the work with exact(10)"
            raise Unsupported("exceeded the limit of the exact test", 910, hint) from None
    return found


def _matrices(
    options: Options, counts: Floats, rows: AnyArray, columns: AnyArray | None = None
) -> dict[str, Matrix]:
    matrices = {options.get("matcell", ""): Matrix.of(counts)} if "matcell" in options else {}
    for option, values in (("matrow", rows), ("matcol", columns)):
        if option in options and values is not None:
            if values.dtype == object:
                raise StataError(f"option {option}() not allowed", hint="it needs a numeric variable")
            numbers = missing_as_nan(values)
            matrices[options.get(option, "")] = Matrix.of(numbers[:, None] if option == "matrow" else numbers)
    for name in matrices:
        check_new_name(name)
    return matrices


def _keep(matrices: dict[str, Matrix], context: Context) -> None:
    context.named.matrices.update(matrices)
    for name in matrices:
        context.named.scalars.discard(name)
