"""What the validation commands draw, and what rocvalidate writes for a paper."""

import numpy as np
import pytest
from pytest import approx

from rocstata.graphs.description import Combined
from rocstata.graphs.subjects.validation import cut_off_below
from rocstata.results.document import Paragraph, ResultFigure
from tests.commands.validation.cohort import MODEL, cohort, cohort_columns
from tests.graphs.looking import Drawn
from tests.running import dataset

COLUMNS = cohort_columns()


def drawn(*lines, **columns):
    return Drawn(*lines, data=dataset(**(columns or COLUMNS)))


def area_under(plot):
    return np.diff(plot.x) @ (plot.y[1:] + plot.y[:-1]) / 2


def document(*lines):
    lab = cohort()
    lab(*lines)
    return lab, lab.context.recording.analyses[-1].document()


def test_three_panels_share_the_options_that_fit_them():
    shown = drawn(
        'rocvalidate y new old, graph title("Both") plot2opts(lcolor(red)) ciopts(fcolor(blue)) scheme(s1mono)'
    )
    roc, calibration, decision = shown.graph.parts
    titles = [part.title.lines[0] for part in shown.graph.parts]
    assert titles == ["A. Discrimination", "B. Calibration", "C. Decision curve"]
    assert shown.graph.title.lines == ("Both",)
    assert [part.plots[1].look.line_colour[:3] for part in shown.graph.parts] == [(1, 0, 0)] * 3
    assert calibration.plots[-1].look.fill[:3] == (0, 0, 1)
    assert {part.scheme for part in shown.graph.parts} == {"s1mono"}
    assert [text for _, text in roc.legend_entries()] == [
        "new: AUC 0.76 (0.69–0.82)",
        "old: AUC 0.70 (0.63–0.78)",
    ]
    assert [text for _, text in decision.legend_entries()] == ["new", "old", "Treat all", "Treat none"]
    assert (len(shown.figure.axes), shown.notes) == (3, [])


def test_panels_can_be_chosen():
    two = drawn("rocvalidate y new, decision roc addplot(function y = x)")
    assert [part.title.lines[0] for part in two.graph.parts] == ["A. Discrimination", "B. Decision curve"]
    assert "needs a single panel" in two.notes[0]
    alone = drawn('rocvalidate y new, calibration norefline xtitle("Risk")').graph
    assert not isinstance(alone, Combined)
    assert (alone.x.title.lines, [plot.kind for plot in alone.plots]) == (("Risk",), ["line", "rarea"])


def test_the_roc_panel_has_the_printed_area():
    shown = drawn("rocvalidate y coarse, roc")
    assert area_under(shown.graph.plots[0]) == approx(shown.lab.context.r.scalars["area"], abs=1e-4)


def test_the_calibration_panel_of_a_few_risks_has_their_rates_and_intervals():
    y, p = np.repeat([1, 0, 1, 0], [10, 40, 30, 20]), np.repeat([0.1, 0.5], 50)
    graph = drawn("rocvalidate y p, calibration level(90)", y=y, p=p).graph
    curve, _, band = graph.plots
    assert (curve.x.tolist(), curve.y, graph.x.extent) == ([0.1, 0.5], approx([0.2, 0.6]), (0, approx(0.8)))
    assert curve.y - band.y == approx(1.6448536 * np.sqrt([0.2 * 0.8 / 50, 0.6 * 0.4 / 50]))
    events, others = graph.annotations
    heights = np.array([events.far - events.y, others.y - others.far])
    assert heights / heights[0, 0] == approx(np.array([[1, 3], [4, 2]]))
    assert events.x == approx([0.1, 0.5], abs=0.006)
    assert events.far.max() < 0


def test_the_axes_suit_a_rare_outcome():
    random = np.random.RandomState(1)
    p = random.beta(2, 150, 20_000)
    _, calibration, decision = drawn(
        "rocvalidate y p, graph", y=random.random_sample(len(p)) < p, p=p
    ).graph.parts
    assert (calibration.x.extent, decision.x.extent) == ((0, 0.06), (0, 0.04))
    assert decision.y.extent[1] < 0.015
    assert min(np.nanmin(plot.y) for plot in decision.plots) > -0.0015
    curve, _, band = calibration.plots
    assert np.mean((band.y < curve.x) & (curve.x < band.far)) > 0.9


@pytest.mark.parametrize("options", ["reps(30) seed(1)", "folds(2) repeats(3) seed(1)"])
def test_corrected_curves_agree_with_the_corrected_figures_and_spend_no_draws(options):
    shown, plain = drawn(f"logit {MODEL}", f"rocvalidate, {options} graph"), cohort()
    roc, calibration, decision = shown.graph.parts
    r = shown.lab.context.r.scalars
    assert [area_under(plot) for plot in roc.plots[:2]] == approx([r["area"], r["area_corrected"]], abs=0.006)
    assert (np.diff(roc.plots[1].y) >= 0).all()
    apparent, corrected = calibration.plots[:2]
    assert np.ptp(corrected.y) < np.ptp(apparent.y)
    assert np.nanmean(decision.plots[1].y) < np.nanmean(decision.plots[0].y)
    plain(f"logit {MODEL}", f"rocvalidate, {options}")
    assert shown.lab("display runiform()") == plain("display runiform()")


def test_a_line_is_cut_where_it_crosses_the_floor():
    x, y = cut_off_below(0, np.arange(4.0), np.array([1.0, -3, -1, 1]))
    assert (x.tolist(), y) == ([0, 0.25, 1, 2, 2.5, 3], approx([1, 0, np.nan, np.nan, 0, 1], nan_ok=True))


@pytest.mark.parametrize(
    "fit",
    [
        "logit y c.x1##i.smoker ib2.site, offset(x4)",
        "stepwise, pr(.2): probit " + MODEL,
        "glm y x2 x1, family(binomial) link(cloglog) noconstant",
    ],
)
def test_the_reports_equation_gives_the_models_risks(fit):
    lab, paper = document(fit, "rocvalidate, reps(2)")
    (formula,) = (part.text for part in paper.parts if isinstance(part, Paragraph) and part.is_formula)
    index, risk = " ".join(formula.split()).split(" risk ")
    lab("predict double p", f"generate double {index}", f"generate double risk {risk}")
    assert lab.context.data["risk"].values == approx(lab.context.data["p"].values, abs=1e-6)


@pytest.mark.parametrize(
    ("lines", "phrases", "tables"),
    [
        (
            [f"stepwise, pr(.2) pe(.1) lr: logistic {MODEL}", "rocvalidate, reps(4) seed(1) cluster(family)"],
            [
                "The risk of y was modelled by logistic regression in 240 observations in 80 clusters, 70 with",
                "from 5 candidates by backward stepwise selection (likelihood-ratio tests; entry at p < 0.1; removal "
                "at p ≥ 0.2)",
                "4 bootstrap replicates of whole clusters of family (seed 1), repeating the selection and the fit",
                "allow for clustering by family",
            ],
            2,
        ),
        (
            ["probit y x1 [pw=weight]", "rocvalidate, folds(3) repeats(2)"],
            [
                "3-fold cross-validation, repeated 2 times, repeating the fit",
                "without its fold",
                "for the weights.",
            ],
            1,
        ),
        (["logit y x1", "rocvalidate, site(site)"], ["each of the 4 sites in site", "without its site"], 2),
        (
            ["rocvalidate y new old"],
            ["risks of y (new and old) were validated", "Differences between models"],
            1,
        ),
    ],
)
def test_the_methods_say_what_was_done(lines, phrases, tables):
    paper = document(*lines)[1]
    methods = paper.parts[0].text
    assert [phrase for phrase in phrases if phrase not in methods] == []
    assert len(paper.tables) == tables
    assert ("Harrell" in paper.parts[-1].text) == ("reps" in lines[-1])
    (figure,) = (part for part in paper.parts if isinstance(part, ResultFigure))
    assert "(C) Decision curve" in figure.caption


def test_lowess_draws_the_rows_and_its_line_and_twoway_only_the_line():
    shown = drawn("lowess y x1, bwidth(.5) mean generate(smooth) lineopts(lcolor(red))")
    dots, line = shown.graph.plots
    assert (shown.graph.title.lines, shown.graph.note.lines) == (("Lowess smoother",), ("bandwidth = .5",))
    assert (dots.kind, len(dots.x), line.look.line_colour[:3], shown.keys()) == (
        "scatter",
        240,
        (1, 0, 0),
        [],
    )
    assert line.y == approx(shown.lab.context.data["smooth"].values[np.argsort(COLUMNS["x1"])])
    (alone,) = drawn("twoway lowess y x1, bwidth(.5) mean").graph.plots
    assert (alone.x, alone.y, alone.label) == (approx(line.x), approx(line.y), "lowess y x1")
    assert len(drawn("lowess y x1, logit").graph.plots) == 1
    assert len(drawn("twoway (lowess y x1 if 0) (lowess y x2)").graph.plots[0].x) == 0


def test_pmcalplot_draws_groups_intervals_and_statistics():
    shown = drawn("pmcalplot new y, cutpoints(.5 .2) ci")
    _, groups, limits, smooth, band = shown.graph.plots
    rows = [np.digitize(COLUMNS["new"], [0.2, 0.5]) == each for each in range(3)]
    rates, sizes = np.array([COLUMNS["y"][each].mean() for each in rows]), np.sum(rows, axis=1)
    assert (groups.x, groups.y) == (approx([COLUMNS["new"][each].mean() for each in rows]), approx(rates))
    assert limits.far - rates == approx(1.96 * np.sqrt(rates * (1 - rates) / sizes))
    assert (band.y <= smooth.y).all() and (smooth.y <= band.far).all()
    assert shown.graph.annotations[1].marker_labels == (
        f"O:E = {70 / COLUMNS['new'].sum():.3f}",
        "CITL = -0.324",
        "Slope = 0.769",
        "AUC = 0.756",
    )
    bare = drawn("pmcalplot old y, nosmoother nospike nostatistics zoom").graph
    assert (len(bare.plots), bare.annotations, bare.x.extent) == (2, (), (0, approx(0.7)))
    assert 0.65 < bare.plots[1].y.max() < 0.7
    narrow = drawn("pmcalplot new y, range(.1 .5) nosmootherci").graph
    assert max(np.nanmax([plot.x, plot.y]) for plot in narrow.plots) == 0.5


def test_dca_hides_what_is_under_its_floor():
    benefit, avoided = drawn("dca y new, ymin(-.02)"), drawn("dca y new, intervention interventionper(100)")
    assert benefit.keys() == ["Treat All", "Treat None", "new"]
    assert np.nanmin(benefit.graph.plots[0].y) == -0.02
    assert np.nanmin(avoided.graph.plots[1].y) == 0
    assert avoided.graph.y.title.lines == ("Net reduction in interventions per 100 patients",)


def test_cvauroc_and_bsvalidation_draw():
    folds = drawn("cvauroc y x1, kfold(3) graphlowess")
    assert np.mean([-area_under(plot) for plot in folds.graph.plots[:3]]) == approx(
        folds.lab.context.r.scalars["mean_auc"]
    )
    assert [plot.label for plot in folds.graph.plots[3:]] == ["Lowess", "Reference"]
    shown = drawn("logit y x1", "bsvalidation, reps(5) graph group(6)")
    assert len(shown.graph.plots[1].x) == 6
    assert f"Slope = {shown.lab.context.r.scalars['slope']:.3f}" in shown.graph.annotations[1].marker_labels
