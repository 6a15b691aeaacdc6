"""The iteration log and the header of `stcox`, and the output of `estat concordance`."""

from itertools import zip_longest

from rocstata.core.models.maximizer import Walk
from rocstata.core.survival.concordance import PairCounts
from rocstata.render.models.iterations import LogOptions, iteration_log
from rocstata.render.models.model import test_figures
from rocstata.render.numbers import formatted, plain
from rocstata.render.survival.wording import survival_wording
from rocstata.render.text import TABLE_WIDTH, count, ending_at, header, plural
from rocstata.render.wording import Style
from rocstata.results.model import FittedModel

_NARROWEST_VALUE = 6


def cox_log(model: FittedModel, walk: Walk, style: Style) -> list[str]:
    lines = iteration_log(walk.iterations, (), LogOptions(), style, model.likelihood_word)
    if not walk.converged:
        return lines
    refined = walk.last._replace(number=0, log_likelihood=model.log_likelihood)
    return [
        *lines,
        "Refining estimates:",
        *iteration_log([refined], (), LogOptions(), style, model.likelihood_word),
    ]


def cox_header(model: FittedModel, style: Style) -> list[str]:
    wording, choices, figures = survival_wording(style), model.specification.choices, model.figures
    ties = f"{choices['ties'].capitalize()} method for ties" if figures["has_ties"] else "no ties"
    strata = choices["strata"].split()
    titles = [(wording.stratified_title if strata else wording.cox_title).format(ties=ties)]
    if strata and not wording.names_strata_below:
        titles.append(f"Strata {plural('variable', len(strata))}: {' '.join(strata)}")
    is_compact = not wording.right_column
    count_format = "%16.8gc" if is_compact else f"%12.0g{style.wording.commas}"
    totals = {
        "No. of subjects": plain(figures["N_sub"], count_format),
        "No. of failures": plain(figures["N_fail"], count_format),
        "Time at risk": plain(figures["risk"], count_format if is_compact else "%12.0g"),
    }
    likelihood, value = f"Log {model.likelihood_word}", plain(model.log_likelihood, "%10.0g")
    pairs = [("Number of obs", count(model.size, style)), *test_figures(model)]
    if is_compact:
        width = max(map(len, totals.values()))
        left = [f"{label:<15} = {total:>{width}}" for label, total in totals.items()]
        left += ["", f"{likelihood} = {value}"]
        right = header([], [(label, figure.rjust(_NARROWEST_VALUE)) for label, figure in pairs], style)
    else:
        width = max(len(likelihood), 15)
        left = [f"{label:<{width}} = {total:>12}" for label, total in totals.items()]
        left += ["", f"{likelihood:<{width}} = {value:>12}"]
        start, label_width = " " * (wording.right_column - 1), wording.equals_column - wording.right_column
        right = [
            ending_at((0, f"{start}{label:<{label_width}}="), (TABLE_WIDTH, figure))
            for label, figure in pairs
        ]
    rows = zip_longest(left, [right[0], "", "", *right[1:]])
    return [
        "",
        *titles,
        "",
        *(ending_at((0, words), (TABLE_WIDTH, pair.lstrip())).rstrip() for words, pair in rows),
        "",
    ]


def strata_footer(model: FittedModel, style: Style) -> list[str]:
    strata = model.specification.choices["strata"]
    return (
        [f"Stratified by {strata}".rjust(TABLE_WIDTH)]
        if strata and survival_wording(style).names_strata_below
        else []
    )


def concordance_lines(size: int, pairs: PairCounts, is_stratified: bool) -> list[str]:
    counts = {
        "Number of subjects (N)": size,
        "Number of comparison pairs (P)": pairs.comparable,
        "Number of orderings as expected (E)": pairs.as_expected,
        "Number of tied predictions (T)": pairs.tied,
    }
    lines = ["", "  Harrell's C concordance statistic", ""]
    if not is_stratified:
        lines += [*(f"  {label:<35} = {number:8.0f}" for label, number in counts.items()), ""]
    statistics = {
        "Harrell's C" if is_stratified else "Harrell's C = (E + T/2) / P": pairs.harrell_c,
        "Somers' D": 2 * pairs.harrell_c - 1,
    }
    return lines + [f"{label:>37} = {formatted(value, '%8.4f')}" for label, value in statistics.items()]
