"""The output of `bootstrap`, `estat bootstrap` and `bstat`, whose tables the 2009 commands print too."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from rocstata.render.models.coefficient_table import BOOTSTRAP, TableOptions, coefficient_table
from rocstata.render.models.term_rows import TermOptions, stub_lines, term_rows
from rocstata.render.numbers import formatted, plain
from rocstata.render.resampling import bootstrap_table as table
from rocstata.render.resampling.bootstrap_table import ESTAT_LAYOUT, INTERVAL_KINDS
from rocstata.render.text import DIVIDER, RULE, abbreviated, count, header, paragraph, plural, spread_header
from rocstata.render.wording import Style
from rocstata.results.bootstrap import Bootstrapped
from rocstata.results.coefficients import Coefficients

_NOTE_LINESIZE = 81
_STUB = 12
# Each interval's name in the key, from Stata 17 on and before.
_INTERVAL_NAMES = {
    "n": ("Normal", "normal"),
    "p": ("Percentile", "percentile"),
    "bc": ("Bias-corrected", "bias-corrected"),
    "bca": ("Bias-corrected and accelerated", "bias-corrected and accelerated"),
}


class Parts(NamedTuple):
    """Which parts of the output to show."""

    header: bool = True
    legend: bool = True
    table: bool = True


WHOLE = Parts()


def estat_lines(
    estimates: Bootstrapped,
    style: Style,
    kinds: Sequence[str] = INTERVAL_KINDS,
    parts: Parts = WHOLE,
    *,
    with_strata: bool = True,
) -> list[str]:
    """The table of `estat bootstrap`, with a row for each kind of interval."""
    resampled, summary, caption = estimates.resampled, estimates.summary, estimates.caption
    lines = [""]
    if parts.header:
        counts = [("Number of obs", count(resampled.rows, style))] if resampled.rows else []
        counts += (
            [] if resampled.clusters is None else [(style.wording.cluster_count, str(resampled.clusters))]
        )
        has_commas = style.wording.compact_header and caption.command
        counts.append(("Replications", f"{summary.complete:,}" if has_commas else str(summary.complete)))
        if resampled.strata is None or not with_strata:
            lines += [*spread_header([caption.title], counts, style), ""]
        else:
            strata = table.strata_line(resampled.strata, style)
            lines += [caption.title, *spread_header([strata], counts, style), ""]
    lines += _legend(estimates, style) if parts.legend else []
    lines += _marked_if_mse(table.heading(caption.outcome, summary.level, ESTAT_LAYOUT, style), estimates)
    return [*lines, *_interval_rows(estimates, kinds), RULE, *_key(kinds, style), *_failure_note(estimates)]


def _interval_rows(estimates: Bootstrapped, kinds: Sequence[str]) -> list[str]:
    summary, terms = estimates.summary, estimates.caption.terms

    def rows(index: int, name: str = "") -> list[str]:
        return table.statistic_rows(name, summary, index, ESTAT_LAYOUT, kinds)

    if terms:
        # The further rows of a term ride along in its cells, past the stub that term_rows lays out.
        cells = ["\n".join(rows(index)).partition("|")[2] for index in range(len(terms))]
        laid_out = term_rows(terms, cells, [False] * len(terms), TermOptions())
        return "\n".join(line for row in laid_out for line in stub_lines(row, _STUB)).split("\n")
    lines: list[str] = []
    names = [name.rpartition(":") for name in estimates.names]
    for equation, indexes in groupby(range(len(names)), lambda index: names[index][0]):
        lines += [DIVIDER] * bool(lines) + [f"{abbreviated(equation, _STUB):<{_STUB}} |"] * bool(equation)
        lines += [line for index in indexes for line in rows(index, names[index][2])]
    return lines


def bstat_lines(
    estimates: Bootstrapped,
    style: Style,
    parts: Parts = WHOLE,
    *,
    shown: Coefficients | None = None,
    options: TableOptions | None = None,
    notes: Sequence[str] = (),
) -> list[str]:
    """The ordinary table of z tests: of the estimates, or of their exponentials if those are `shown`."""
    lines = ["", *bootstrap_header(estimates, style), ""] if parts.header else [""]
    lines += _legend(estimates, style) if parts.legend else []
    if not parts.table:
        return lines[:-1]
    body = coefficient_table(
        shown or estimates.coefficients,
        style,
        stub_title=estimates.caption.outcome,
        variance_title=BOOTSTRAP,
        options=options,
        terms=estimates.caption.terms or None,
        offset=estimates.caption.offset,
    )
    clusters = [line.rjust(len(body[0])) for line in table.cluster_lines(estimates.resampled, style)]
    return [*lines, *clusters, *_marked_if_mse(body, estimates), *notes, *_failure_note(estimates)]


def bootstrap_header(estimates: Bootstrapped, style: Style) -> list[str]:
    resampled, caption, compact = estimates.resampled, estimates.caption, style.wording.compact_header
    figures = [("Number of obs", count(resampled.rows, style))] if resampled.rows else []
    figures.append(("Replications", count(estimates.summary.complete, style)))
    if test := estimates.model_test:
        figures += [
            (f"Wald chi2({test.df})", plain(test.chi2, "%10.2f")),
            ("Prob > chi2", plain(test.p, "%10.4f")),
        ]
    figures += [(label, plain(value, "%10.4f")) for label, value in caption.figures]
    above, left = [], [caption.title]
    if resampled.strata is not None:
        above, left = [caption.title, ""], [table.strata_line(resampled.strata, style, compact=compact)]
    if not math.isnan(caption.log_likelihood):
        value = (plain if compact else formatted)(caption.log_likelihood, "%10.0g")
        left += [*[""] * (len(figures) - 2), f"Log likelihood = {value}"]
    return [*above, *header(left, figures, style)]


def _legend(estimates: Bootstrapped, style: Style) -> list[str]:
    """The command, and what each name stands for. Coefficients need no explaining."""
    caption = estimates.caption
    entries = [
        (
            "[{}]{}".format(*column.name.split(":", 1)) if ":" in column.name else column.name,
            column.expression,
        )
        for column in caption.columns
        if not column.is_term
    ]
    return legend_lines(caption.command, entries, style) if entries else []


def legend_lines(command: str, entries: Sequence[tuple[str, str]], style: Style) -> list[str]:
    label, gap = ("Command", " ") if style.wording.compact_header else ("command", "  ")
    text = "\n".join(f"{name:>{_STUB + 1}}:{gap}{meaning}" for name, meaning in [(label, command), *entries])
    return [*paragraph(text, style.linesize, _STUB + 2 + len(gap)).split("\n"), ""]


def _marked_if_mse(table_lines: list[str], estimates: Bootstrapped) -> list[str]:
    """The table, with Stata's mark above the standard errors if they include the bias."""
    rule, over, *rest = table_lines
    return [
        rule,
        over.replace(BOOTSTRAP, "Bstrap * ").rstrip() if estimates.summary.method.mse else over,
        *rest,
    ]


def _key(kinds: Sequence[str], style: Style) -> list[str]:
    tags = {kind: table.interval_tag(kind) for kind in kinds}
    if not style.wording.compact_header:
        return [
            f"{f'({tag})':<7}{_INTERVAL_NAMES[kind][1]} confidence interval" for kind, tag in tags.items()
        ]
    width = max(map(len, tags.values()))
    first, *rest = (f"{tag:>{width}}: {_INTERVAL_NAMES[kind][0]}" for kind, tag in tags.items())
    return [f"Key: {first}", *(f"{'':5}{line}" for line in rest)]


def _failure_note(estimates: Bootstrapped) -> list[str]:
    """The note on replicates that failed. In the 2009 commands it starts with a small letter."""
    failed, one = estimates.summary.failed, "One" if estimates.caption.command else "one"
    note = (
        f"Note: {one} or more parameters could not be estimated in {failed} bootstrap {plural('replicate', failed)}; "
        "standard-error estimates include only complete replications."
    )
    return paragraph(note, _NOTE_LINESIZE, indent=6).split("\n") if failed else []


def no_sample_warning(command: str, style: Style) -> list[str]:
    """What `bootstrap` says of a command that sets no e(sample)."""
    if style.wording.compact_header:
        text = (
            f"warning: {command} does not set e(sample), so no observations will be excluded from the resampling "
            "because of missing values or other reasons. To exclude observations, press Break, save the data, "
            "drop any observations that are to be excluded, and rerun bootstrap."
        )
        return ["", *paragraph(text, style.linesize, indent=9).split("\n")]
    text = (
        f"Warning:  Because {command} is not an estimation command or does not set e(sample), bootstrap has no "
        "way to determine which observations are used in calculating the statistics and so assumes that all "
        "observations are used.  This means that no observations will be excluded from the resampling because "
        f"of missing values or other reasons.\n\n{'':10}If the assumption is not true, press Break, save the "
        "data, and drop the observations that are to be excluded.  Be sure that the dataset in memory contains "
        "only the relevant data."
    )
    return ["", *paragraph(text, style.linesize, indent=10).split("\n")]
