"""The tables that rocregplot prints for roc() and invroc()."""

from collections.abc import Sequence

from rocstata.core.sampling.intervals import BootstrapSummary
from rocstata.render.numbers import formatted, plain
from rocstata.render.resampling import bootstrap_table
from rocstata.render.resampling.bootstrap_table import ROCREG_LAYOUT, stub_of
from rocstata.render.roc.rocreg import SECTIONS, name_lines
from rocstata.render.text import DIVIDER, RULE, abbreviated, ending_at
from rocstata.render.wording import Style
from rocstata.results.coefficients import Coefficients
from rocstata.results.rocreg import CurveEstimates, RocregFit


def curve_estimate_lines(
    fit: RocregFit, kind: str, tables: Sequence[CurveEstimates], style: Style
) -> list[str]:
    title, stub = SECTIONS[kind]
    lines = ["", title] if tables else []
    classifier = None
    for table in tables:
        if table.classifier != classifier:
            lines += name_lines(fit.plan, classifier := table.classifier)
        if fit.plan.roccov:
            lines += _covariate_block(fit.plan.roccov, table)
        if isinstance(table.estimates, BootstrapSummary):
            lines += bootstrap_table.cluster_lines(fit.sample, style)
            lines += bootstrap_table.heading(stub, table.estimates.level, ROCREG_LAYOUT, style)
            for index, rate in enumerate(table.rates):
                lines += bootstrap_table.statistic_rows(plain(rate), table.estimates, index, ROCREG_LAYOUT)
        else:
            lines += _delta_method_table(stub, table.rates, table.estimates, style)
        lines.append(RULE)
    return lines


def _covariate_block(names: Sequence[str], table: CurveEstimates) -> list[str]:
    rows = [
        f"{abbreviated(name, 12):>12} | {formatted(value, '%9.0g')} "
        for name, value in zip(names, table.covariates, strict=True)
    ]
    return [
        "",
        "Under covariates: ",
        "",
        f"{'':12} | {table.setting:>9} ",
        f"{'-' * 13}+{'-' * 11}",
        *rows,
        "",
    ]


def _delta_method_table(
    stub: str, rates: Sequence[float], estimates: Coefficients, style: Style
) -> list[str]:
    wording = style.wording
    titles = (26, wording.coefficient), (38, wording.standard_error), (64, wording.interval(estimates.level))
    columns = estimates.estimates, estimates.standard_errors, *estimates.limits
    rows = [
        ending_at(
            (0, stub_of(plain(rate), ROCREG_LAYOUT)), *zip((26, 37, 52, 63), map(plain, values), strict=True)
        )
        for rate, *values in zip(rates, *columns, strict=True)
    ]
    return [RULE, ending_at((0, stub_of(stub, ROCREG_LAYOUT)), *titles), DIVIDER, *rows]
