"""The output of comproc, roccurve and rocglm."""

from collections.abc import Sequence
from typing import NamedTuple

from rocstata.core.roc.roc_summaries import Summary
from rocstata.render.models.regression import regression_lines
from rocstata.render.numbers import formatted, plain
from rocstata.render.resampling.bstat import estat_lines
from rocstata.render.summaries.frequencies import two_way_table
from rocstata.render.text import abbreviated
from rocstata.render.wording import Style
from rocstata.results.bootstrap import Bootstrapped
from rocstata.results.pepe import (
    ComprocBlock,
    ComprocResult,
    CurveModel,
    Methods,
    RoccurveResult,
    RocglmResult,
    StrataCounts,
)
from rocstata.results.stored import Matrix

_CAPTION_END = 40
_SHORT_STARS, _STARS, _LONG_STARS = "*" * 12, "*" * 16, "*" * 30
_REGRESSION_LEVEL = 95
_NO_BOOTSTRAP = "  no bootstrap sampling specified."
_CURVE_NAMES = {"probit": "binormal", "logit": "bilogistic"}


class _BlockWords(NamedTuple):
    """The words with which comproc heads the block of one summary."""

    title_for_two: tuple[str, str]
    name: str
    before_rate: str
    short_name: str


_BLOCKS = {
    "auc": _BlockWords(
        ("  AUC estimates and difference,", "    test 2 - test 1 (aucdelta)"), "AUC", "", "AUC"
    ),
    "pauc": _BlockWords(
        (" pAUC estimates and difference,", "   test 2 - test 1 (paucdelta)"),
        "pAUC",
        "partial AUC for f <",
        "pAUC",
    ),
    "roc": _BlockWords(
        (" ROC estimates and difference,", "    test 2 - test 1 (rocdelta)"),
        "ROC",
        "ROC(f) @ f =",
        "ROC",
    ),
    "rocinv": _BlockWords(
        (" ROC^(-1)(t) estimates and difference,", "    test 2 - test 1 (rocinvdelta)"),
        "ROC^(-1)",
        "ROC^(-1)(t) @ t =",
        "ROCinv",
    ),
}


def comproc_lines(result: ComprocResult, style: Style) -> list[str]:
    methods = result.methods
    if len(methods.markers) == 1:
        lines = ["", f"{'ROC statistics':>35}", *_captioned("marker:", methods.markers)]
    else:
        lines = ["", f"{'Comparison of test measures':>35}"]
        lines += [*_captioned("test 1:", methods.markers[:1]), *_captioned("test 2:", methods.markers[1:])]
    lines += [
        "",
        *_percentile_method(
            methods, "percentile value calculation method:", "percentile value tie correction:"
        ),
        "",
    ]
    if methods.covariates:
        lines += [*_adjustment(methods, style), *([""] if methods.strata else ["", _SHORT_STARS, ""])]
    if not methods.samples:
        unavailable = "  bootstrap-based se's, CI's, and test statistics will not be calculated."
        return [*lines, _NO_BOOTSTRAP, unavailable, "", *_estimates_alone(result)]
    lines += [
        "  bootstrap samples drawn",
        *_sampling(methods),
        "",
        f"  # bootstrap samples: {methods.samples}",
        "",
        _STARS,
    ]
    for block in result.blocks:
        lines += _block_lines(block, style)
    return lines


def roccurve_lines(result: RoccurveResult, style: Style) -> list[str]:
    methods, model = result.methods, result.model
    lines = ["", *([] if result.point else _captioned("ROC calculation for markers:", methods.markers)), ""]
    lines += [*_captioned("ROC method:", ["parametric" if model else "non-parametric (Empirical ROC)"]), ""]
    if model:
        link = f"{model.link} - {_CURVE_NAMES[model.link]} ROC"
        lines += [f"{'GLM fit':>37}", *_captioned("link function:", [link]), *_fit_points(model), ""]
    lines += [*_percentile_block(methods), *(_adjustment(methods, style) if methods.covariates else [])]
    if result.point and result.intervals:
        lines += ["", _SHORT_STARS, "", *_interval_table(result, result.point, result.intervals), "", ""]
        lines += ["  bootstrap percentile CI's based on sampling", *_sampling(methods)]
        lines += ["", f"  # bootstrap samples: {methods.samples}"]
    return lines


def rocglm_lines(result: RocglmResult, style: Style) -> list[str]:
    methods, model = result.methods, result.model
    lines = ["", *_captioned("ROC regression for markers:", methods.markers)]
    lines += _captioned("model intercept term covariates:", result.intercept_covariates)
    lines += _captioned("model slope term covariates:", result.slope_covariates)
    if not result.intercept_covariates and not result.slope_covariates:
        lines += _captioned("regression model covariates:", ["none"])
    lines += ["", *_percentile_block(methods)]
    if methods.covariates:
        lines += ["   Covariate adjustment for p.v. calculation:", *_adjustment_method(methods)]
        lines += ["", *([*_strata_table(methods.strata, style), ""] if methods.strata else [])]
    lines += [f"{f'GLM fit of {_CURVE_NAMES[model.link]} curve':>38}", *_fit_points(model)]
    lines += [*_captioned("link function:", [model.link]), ""]
    if methods.samples:
        lines += ["  model coefficient bootstrap se's and CI's based on sampling", *_sampling(methods), ""]
        lines += _captioned("number of bootstrap samples:", [str(methods.samples)])
    else:
        lines += [
            _NO_BOOTSTRAP,
            "  bootstrap-based se's and CI's for model coefficients will not be calculated.",
        ]
    for index, (marker, fit) in enumerate(zip(methods.markers, result.fits, strict=True)):
        lines += ["", _LONG_STARS, f" model results for marker: {marker}", ""]
        if methods.regressions:
            lines.append("   covariate adjustment - linear model, controls only")
            lines += [
                *regression_lines(methods.regressions[index], _REGRESSION_LEVEL, style),
                "",
                _SHORT_STARS,
                "",
            ]
        lines += [
            "   ROC-GLM model",
            *(estat_lines(fit, style) if methods.samples else _terms_alone(fit)),
            "",
        ]
    return lines


def _captioned(caption: str, values: Sequence[str]) -> list[str]:
    return [f"{'' if index else caption:>{_CAPTION_END}} {value}" for index, value in enumerate(values)]


def _percentile_method(methods: Methods, method_caption: str, ties_caption: str) -> list[str]:
    if methods.normal:
        return _captioned(method_caption, ["normal"])
    ties = "yes" if methods.tie_corrected else "no"
    return [*_captioned(method_caption, ["empirical"]), *_captioned(ties_caption, [ties])]


def _percentile_block(methods: Methods) -> list[str]:
    return [
        f"{'percentile value calculation':>38}",
        *_percentile_method(methods, "method:", "tie correction:"),
        "",
    ]


def _fit_points(model: CurveModel) -> list[str]:
    interval = f"({plain(model.low)},{plain(model.high)})"
    return [
        *_captioned("number of points:", [str(model.points)]),
        *_captioned("on FPR interval:", [interval]),
    ]


def _sampling(methods: Methods) -> list[str]:
    lines = [
        "   separately from cases and controls"
        if methods.case_control
        else "   w/o respect to case/control status"
    ]
    if methods.strata:
        lines.append(
            f"   and {'from within' if methods.within_strata else 'w/o respect to'} covariate strata"
        )
    return lines


def _adjustment_method(methods: Methods) -> list[str]:
    lines = _captioned("method:", ["stratified" if methods.strata else "linear model"])
    lines += _captioned("covariates:", methods.covariates)
    if methods.strata:
        lines += _captioned("# of case-containing strata:", [str(len(methods.strata.counts))])
    return lines


def _adjustment(methods: Methods, style: Style) -> list[str]:
    lines = [f"{'Covariate adjustment':>35}", *_adjustment_method(methods)]
    if methods.strata:
        return [*lines, "", "", *_strata_table(methods.strata, style)]
    for marker, regression in zip(methods.markers, methods.regressions, strict=True):
        lines += ["", _SHORT_STARS, "", " covariate adjustment - linear model, controls only"]
        lines += [
            f" model results for marker: {marker}",
            "",
            *regression_lines(regression, _REGRESSION_LEVEL, style),
        ]
    return lines


def _strata_table(strata: StrataCounts, style: Style) -> list[str]:
    numbers = [str(number + 1) for number in range(len(strata.counts))]
    return two_way_table(strata.counts, "stratum", numbers, strata.status_title, strata.status_labels, style)


def _block_lines(block: ComprocBlock, style: Style) -> list[str]:
    (stem, rate), estimates = block.summary, block.estimates
    words = _BLOCKS[stem]
    compares = len(estimates.names) > 1
    lines = list(words.title_for_two) if compares else [f"  {words.name} estimate"]
    if words.before_rate:
        lines += ["", f"  {words.before_rate} {plain(rate)}"]
    lines += [
        *estat_lines(estimates, style, with_strata=style.wording.comproc_counts_strata),
        "",
    ]
    if compares:
        z, p = estimates.coefficients.statistics[-1], estimates.coefficients.p_values[-1]
        lines += [
            f"test of Ho: {stem}1 = {stem}2",
            f"  z ={formatted(z, '%8.2g')}    p ={formatted(p, '%8.2g')}",
            "",
        ]
    return lines if stem == "rocinv" else [*lines, _STARS]


def _estimates_alone(result: ComprocResult) -> list[str]:
    columns = len(result.blocks[0].unrounded)
    titles = ["   statistic    ", "    test1   ", "    test2   ", " difference "][: columns + 1]
    lines = ["|".join(titles), "+".join("-" * len(title) for title in titles)]
    for block in result.blocks:
        stem, rate = block.summary
        name = (
            "AUC" + " " * 5
            if stem == "auc"
            else f"{_BLOCKS[stem].short_name}({f'{rate:.2f}'.removeprefix('0')})"
        )
        lines.append(
            "|".join([f"{name:>14}  ", *(f" {formatted(value, '%9.0g')}  " for value in block.unrounded)])
        )
    return lines


def _interval_table(result: RoccurveResult, point: Summary, intervals: Matrix) -> list[str]:
    name, letter = ("      ROC     ", "f") if point.stem == "roc" else ("    ROC^(-1)  ", "t")
    rows = [
        f"  {abbreviated(marker, 19):>19} |{formatted(estimate, '%10.3f')}    |"
        f"  ({formatted(lower, '%6.3f')},{formatted(upper, '%6.3f')} )"
        for marker, (estimate, lower, upper) in zip(result.methods.markers, intervals.values, strict=True)
    ]
    return [
        f"{'':22}|{name}|   {result.level:2.0f}% Confidence",
        f"           Marker     |  @ {letter} = {point.rate:.2f}  |      Interval",
        f"  {'-' * 20}+{'-' * 14}+{'-' * 19}",
        *rows,
    ]


def _terms_alone(fit: Bootstrapped) -> list[str]:
    rows = [
        f"{name[:20]:>22}  |   {formatted(value, '%9.0g')}"
        for name, value in zip(fit.names, fit.summary.observed, strict=True)
    ]
    return ["", "            model term  |  coefficient", f"{'-' * 24}+{'-' * 13}", *rows]
