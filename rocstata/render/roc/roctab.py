"""The output of roctab. Each block starts with its blank line."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rocstata.core.categories import Categories
from rocstata.core.roc.lorenz import LorenzCurve
from rocstata.render.numbers import formatted, plain
from rocstata.render.roc.areas import LAST_COLUMN, area_cells, area_headings
from rocstata.render.roc.sampling_plan import interval_title, plan_footnotes
from rocstata.render.summaries.frequencies import two_way_table
from rocstata.render.text import RULE, ending_at, starting_at
from rocstata.render.ties import noting_tie
from rocstata.render.wording import Style
from rocstata.results.roctab import CutpointDetail, RoctabResult, cutpoint_rules

_MOST_COLUMNS = 80
_LONGEST_CUTPOINT = 7


def value_texts(values: Sequence[float], labels: Mapping[float, str]) -> list[str]:
    return [labels.get(value) or plain(value) for value in values]


def exact_texts(values: Sequence[float], storage: str, labels: Mapping[float, str]) -> list[str]:
    """The shortest digits that tell each value from every other that its variable could hold."""
    kind = np.float32 if storage == "float" else np.float64
    return [labels.get(value) or str(kind(value)).removesuffix(".0") for value in values]


def frequencies(
    table: Categories, status: str, classes: Sequence[str], marker: str, values: Sequence[str], style: Style
) -> list[str]:
    counts = np.array([table.controls, table.cases])
    if len(table) > _MOST_COLUMNS:
        lines = two_way_table(counts.T, marker, values, status, classes, style)
    else:
        lines = two_way_table(counts, status, classes, marker, values, style)
    return ["", *lines, ""] if style.wording.blank_after_frequencies else ["", *lines]


def detail_report(detail: CutpointDetail, style: Style) -> Iterator[str]:
    yield from ["", "Detailed report of sensitivity and specificity", RULE, ending_at((52, "Correctly"))]
    yield f"Cutpoint      Sensitivity   Specificity   {style.wording.classified}          LR+          LR-"
    yield RULE
    texts = [text if len(text) <= _LONGEST_CUTPOINT else f"{text[:5]}.." for text in detail.texts]
    for rule, rates in zip(cutpoint_rules(texts), detail.rates.tolist(), strict=True):
        sensitivity, specificity, correct, *ratios = map(noting_tie, rates)
        positive, negative = ("" if math.isnan(ratio) else formatted(ratio, "%8.4f") for ratio in ratios)
        yield f"{rule:<16}{sensitivity:8.2f}%{specificity:13.2f}%{correct:12.2f}%     {positive:<13}{negative}"
    yield from [RULE, ""]


def area_block(result: RoctabResult, style: Style) -> list[str]:
    wording = style.wording
    title = wording.exact_interval if result.exact_interval else interval_title(result.plan, style)
    return [
        "",
        *area_headings(wording, result.level, title, method=result.method),
        ("-" * wording.area_rule_width).rjust(LAST_COLUMN),
        starting_at(
            (5, formatted(result.estimate.size, f"%10.0f{wording.commas}")), *area_cells(result.estimate)
        ),
        *plan_footnotes(result.plan, style),
    ]


def lorenz_block(curve: LorenzCurve) -> list[str]:
    return [
        "",
        " Lorenz curve ",
        "-" * 27,
        f"  Pietra index = {formatted(curve.pietra, '%8.4f')}",
        f"  Gini index   = {formatted(curve.gini, '%8.4f')}",
    ]
