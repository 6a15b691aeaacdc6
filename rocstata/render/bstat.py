"""The output of `estat bootstrap` and of `bstat`, on which the 2009 commands rely for their tables."""

from collections.abc import Sequence

from rocstata.render import bootstrap_table as table
from rocstata.render.bootstrap_table import ESTAT_LAYOUT, INTERVAL_KINDS
from rocstata.render.coefficient_table import BOOTSTRAP, coefficient_table
from rocstata.render.text import RULE, count, header, paragraph, plural, spread_header
from rocstata.render.wording import Style
from rocstata.results.bootstrap import Bootstrapped

_TITLE = "Bootstrap results"
_NOTE_LINESIZE = 81


def estat_lines(
    estimates: Bootstrapped,
    style: Style,
    kinds: Sequence[str] = INTERVAL_KINDS,
    *,
    with_header: bool = True,
    with_key: bool = True,
    with_strata: bool = True,
) -> list[str]:
    resampled, summary = estimates.resampled, estimates.summary
    lines = [""]
    if with_header:
        counts = [("Number of obs", count(resampled.rows, style))] if resampled.rows else []
        counts += (
            [] if resampled.clusters is None else [(style.wording.cluster_count, str(resampled.clusters))]
        )
        counts.append(("Replications", str(summary.complete)))
        if resampled.strata is None or not with_strata:
            lines += [*spread_header([_TITLE], counts, style), ""]
        else:
            lines += [_TITLE, *spread_header([table.strata_line(resampled.strata, style)], counts, style), ""]
    lines += table.heading("", summary.level, ESTAT_LAYOUT, style)
    for index, name in enumerate(estimates.names):
        lines += table.statistic_rows(name, summary, index, ESTAT_LAYOUT, kinds)
    return [*lines, RULE, *(_key(kinds, style) if with_key else []), *_failure_note(summary.failed)]


def bstat_lines(estimates: Bootstrapped, style: Style) -> list[str]:
    """The ordinary table of z tests."""
    resampled, summary = estimates.resampled, estimates.summary
    return [
        "",
        *bootstrap_header(estimates, style),
        "",
        *table.cluster_lines(resampled, style),
        *coefficient_table(estimates.coefficients, style, variance_title=BOOTSTRAP),
        *_failure_note(summary.failed),
    ]


def bootstrap_header(estimates: Bootstrapped, style: Style) -> list[str]:
    resampled = estimates.resampled
    counts = [("Number of obs", count(resampled.rows, style))] if resampled.rows else []
    counts.append(("Replications", count(estimates.summary.complete, style)))
    if resampled.strata is None:
        return header([_TITLE], counts, style)
    strata = table.strata_line(resampled.strata, style, compact=style.wording.compact_header)
    return [_TITLE, "", *header([strata], counts, style)]


def _key(kinds: Sequence[str], style: Style) -> list[str]:
    key = style.wording.bootstrap_key
    shown = [line for kind, line in zip(INTERVAL_KINDS, key, strict=True) if kind in kinds]
    return ["Key:" + shown[0][4:], *shown[1:]] if key[0].startswith("Key:") else shown


def _failure_note(failed: int) -> list[str]:
    note = (
        f"Note: one or more parameters could not be estimated in {failed} bootstrap {plural('replicate', failed)}; "
        "standard-error estimates include only complete replications."
    )
    return paragraph(note, _NOTE_LINESIZE, indent=6).split("\n") if failed else []
