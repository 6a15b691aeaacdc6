"""The table of `ranksum`."""

from collections.abc import Sequence

from rocstata.core.inference.rank_sum import RankSum
from rocstata.render.numbers import formatted, plain
from rocstata.render.text import abbreviated, ending_at
from rocstata.render.wording import Style

_DIVIDER = f"{'-' * 13}+{'-' * 33}"
_LONG_VARIANCE = 1e7


def rank_table(test: RankSum, by: str, groups: Sequence[str], style: Style) -> list[str]:
    """The rank sums of the two groups, and the variance."""
    is_recent = style.wording.capital_titles

    def cased(text: str) -> str:
        return text.capitalize() if is_recent else text

    def row(name: str, *cells: str) -> str:
        return ending_at((14, f"{name[:12]} |"), *zip((23, 35, 47), cells, strict=True))

    def figures(name: str, *values: float) -> str:
        return row(name, *(plain(value, "%10.0g") for value in values))

    def variance(label: str, value: float) -> str:
        layout = "%10.0g" if test.untied_variance >= _LONG_VARIANCE else "%10.2f"
        return ending_at((0, cased(label)), (31, plain(value, layout)))

    # The two variances are computed in different ways, so without ties they may differ by rounding.
    for_ties = round(test.variance / test.untied_variance - 1, 12) and test.variance - test.untied_variance
    return [
        "",
        f"Two-sample Wilcoxon rank-sum (Mann{'–' if is_recent else '-'}Whitney) test",
        "",
        row(abbreviated(by, 12), *map(cased, ("obs", "rank sum", "expected"))),
        _DIVIDER,
        *map(figures, groups, test.sizes, test.sums, test.expected),
        _DIVIDER,
        figures(cased("combined"), sum(test.sizes), sum(test.sums), sum(test.expected)),
        "",
        variance("unadjusted variance", test.untied_variance),
        variance("adjustment for ties", for_ties + 0.0),
        ending_at((31, "-" * 10)),
        variance("adjusted variance", test.variance),
    ]


def samples_named(variable: str, by: str, groups: Sequence[str]) -> list[str]:
    """The two samples as the hypothesis calls them, as in price(foreign==Domestic)."""
    return [f"{abbreviated(variable, 8)}({abbreviated(by, 8)}=={group})" for group in groups]


def rank_test_lines(test: RankSum, exact_p: float | None, samples: Sequence[str], style: Style) -> list[str]:
    is_recent = style.wording.capital_titles
    entries = [("z", plain(test.z, "%7.3f"), 7), ("Prob > |z|", plain(test.p, "%6.4f"), 8)]
    if exact_p is not None:
        entries.append(("Exact prob" if is_recent else "Exact Prob", plain(exact_p, "%6.4f"), 8))
    return [
        "",
        f"{style.wording.null_hypothesis}: {' = '.join(samples)}",
        *(
            f"{label:>10} = {value:>6}" if is_recent else f"{label:>14} = {value:>{width}}"
            for label, value, width in entries
        ),
    ]


def order_lines(test: RankSum, samples: Sequence[str]) -> list[str]:
    return ["", f"P{{{' > '.join(samples)}}} = {formatted(test.first_is_higher, '%5.3f')}"]


def exact_omitted_lines(most_by_default: int) -> list[str]:
    return [
        "",
        f"Note: Exact p-value is not computed by default for sample sizes > {most_by_default}.",
        "      Use option exact to compute it.",
    ]
