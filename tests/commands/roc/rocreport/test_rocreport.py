"""rocreport's options, awkward data, figure and methods. Its layouts are in cli_specs/rocreport.toml."""

import json
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import rocstata
from rocstata.errors import StataError
from rocstata.results.document import Paragraph
from tests.commands.samples import returned, two_groups
from tests.running import EXAMPLES, STUDY, Lab, dataset, shell

SEPSIS_FLAGS = ("--case", "sepsis", "--control", "no sepsis", "--missing", "n.d.", "--missing", "-99")


def matrices(lab, line):
    lab(line)
    return {name: matrix.values for name, matrix in lab.context.r.matrices.items()}


def one_line(text):
    return " ".join(text.split())


@pytest.mark.parametrize("command", ["roctab", "rocreport"])
@pytest.mark.parametrize(
    ("cutpoint", "counts"), [(3, [3, 0, 1, 2]), (3.5, [2, 1, 1, 2]), (-1, [3, 0, 3, 0]), (7, [0, 3, 0, 3])]
)
def test_a_cutpoint_fixed_in_advance_need_not_be_an_observed_value(command, cutpoint, counts):
    lab = two_groups([1, 2, 4], [3, 5, 6])
    r = returned(lab, f"{command} d y, cutpoint({cutpoint})")
    assert (r["cutpoint"], r["sensitivity"], r["specificity"]) == (cutpoint, counts[0] / 3, counts[3] / 3)
    assert not {"youden", "fixed", "seed"} & set(r)


@pytest.mark.parametrize("command", ["roctab", "rocreport"])
def test_a_float_that_equals_the_cutpoint_is_positive(command):
    """As floats, 0.35 is a little less than that and 0.1 a little more."""
    Path("f.csv").write_text("d,y\n0,0.1\n0,0.2\n1,0.35\n1,0.1\n", encoding="utf-8")
    high = rocstata.run(f"{command} d y, cutpoint(.35)", "f.csv")
    low = rocstata.run(f"{command} d y, cutpoint(.1)", "f.csv", low="y")
    assert (high.r["cutpoint"], high.r["sensitivity"], high.r["specificity"]) == (0.35, 0.5, 1)
    assert (low.r["cutpoint"], low.r["sensitivity"], low.r["specificity"]) == (0.1, 0.5, 0.5)
    assert "<= 0.1 " in low.text or "≤ 0.1 " in low.text


@pytest.mark.parametrize("criterion", ["youden", "liu", "nearest", "sensitivity .9", "specificity 80%", "13"])
def test_one_marker_has_the_figures_of_roctab(criterion):
    lab, options = Lab(textbook=True), f"cutpoint({criterion}) prevalence(10%) level(90)"
    expected = returned(lab, f"roctab d y1 [fw=w] if age > 40, {options}")
    found = returned(lab, f"rocreport d y1 [fw=w] if age > 40, {options} nobootstrap")
    assert len(shared := expected.keys() & found.keys()) == 14
    assert {name: found[name] for name in shared} == approx({name: expected[name] for name in shared})
    in_sample = lab.context.r.matrices["in_sample"].values
    assert in_sample == approx(
        matrices(lab, f"roctab d y1 [fw=w] if age > 40, cutpoint({criterion}) level(90)")["accuracy"][:, 4:10]
    )


@pytest.mark.parametrize(
    "line",
    [
        "roctab d y1, cutpoint(liu) prevalence({})",
        "diagsampsi sens .9, prev({})",
        "diagt d male, prev({})",
        "dca d y1, probability(no) prevalence({}) nograph",
    ],
)
def test_a_prevalence_may_be_a_percentage(line):
    assert Lab()(line.format("10%")) == Lab()(line.format(".1"))


def test_frequency_weights_are_repeated_rows():
    lab = Lab()
    weighted = matrices(lab, "rocreport d y1 y3 [fw=w], by(male) reps(20)")
    lab("expand w")
    for name, values in matrices(lab, "rocreport d y1 y3, by(male) reps(20)").items():
        rest = slice(name == "participants", None)  # it counts the missing rows
        assert values[:, rest] == approx(weighted[name][:, rest]), name


def test_low_values_keep_their_own_units_by_the_flag_or_the_option():
    frame = pd.DataFrame({"d": [1, 1, 1, 0, 0, 0, 1], "Hb, g/dL": [8, 9, 12, 11, 13, 14, None]})
    for line, low in (
        ("rocreport d hb", "hb"),
        ("rocreport d hb, low(hb)", ()),
        ("rocreport d hb, low(hb)", "hb"),
    ):
        result = rocstata.run(line.replace("hb", "HbgdL"), frame, low=low and "HbgdL")
        assert (result.r["area"], result.r["cutpoint"], result.r["markers"]) == (approx(8 / 9), 12, "HbgdL")
        assert result.r["participants"].to_numpy().tolist() == [[1, 3, 9, 8, 12, 3, 13, 11, 14]]
        assert result.table.loc["HbgdL", "low"] == 1
        assert "Hb, g/dL 0.889 (0.581–1.000) ≤ 12[a]" in one_line(result.text)
        assert "[a] Tied with 9; the most sensitive is shown." in result.text
        assert "Low values were taken to indicate disease." in result.r["methods"]


@pytest.mark.parametrize(
    ("below", "cutpoint", "option", "shown"),
    [
        (1, 1234.56, "", "≥ 1234.56 "),
        (0.1, 0.123449871, "", "≥ 0.1234 "),
        (0.1, 0.123471234, "", "≥ 0.12347 "),
        (0.12341, 0.123431234, "", "≥ 0.12343 "),
        (0.2, 0.123471234, "low(y)", "≤ 0.1235 "),
        (0.12349, 0.123478912, "low(y)", "≤ 0.12348 "),
        (0.1, 0.2, "cutpoint(.123456789)", "≥ 0.123456789 "),
    ],
)
def test_the_printed_cutpoint_classifies_as_the_exact_one_does(below, cutpoint, option, shown):
    assert shown in two_groups([below] * 2, [cutpoint] * 2)(f"rocreport d y, nobootstrap {option}")


def test_labels_name_cutpoints_and_subgroups():
    lab = Lab()
    lab('label define r 4 "probable"', "label values r1 r", 'label define m 1 "Men"', "label values male m")
    labelled, bare = (lab(f"rocreport d r1, cutpoint(4) by(male) {option}") for option in ("", "nolabel"))
    assert "≥ probable" in labelled and "  Men " in labelled
    assert "≥ 4 " in bare and "Men" not in bare


def test_twelve_markers_with_long_headings_fit_the_screen_and_differ_in_grey():
    random = np.random.default_rng(0)
    headings = [
        f"{number} hours after arrival in the emergency department: troponin T, ng/L" for number in range(12)
    ]
    frame = pd.DataFrame(
        {"d": np.arange(60) % 2} | {heading: random.lognormal(5, 2, 60) for heading in headings}
    )
    result = rocstata.run("rocreport _all, reps(10) prevalence(.01)", frame)
    assert max(map(len, result.text.splitlines())) <= 80
    assert len(result.r["differences"]) == 66
    (axes,), (legend,) = result.figure.axes, result.figure.legends
    assert len({line._unscaled_dash_pattern for line in axes.lines[:12]}) == 12
    assert all(
        any(heading in one_line(text.get_text()) for text in legend.get_texts()) for heading in headings
    )


def test_an_area_of_one_gets_a_footnote_in_place_of_an_interval():
    lab = two_groups([1, 2, 3], [4, 5, 6])
    assert "[a] No interval, since cases and controls do not overlap." in lab("rocreport d y")
    r = lab.context.r.scalars
    assert (r["area"], r["se"]) == (1, 0) and math.isnan(r["lb"]) and math.isnan(r["ub"])
    assert lab.context.graphs.last.plots[0].label == "y: AUC 1.00"


def test_a_subgroup_without_an_interval_is_left_out_of_the_test_and_stops_nothing():
    lab = Lab()
    lab("generate group = cond(_n <= 4, ., male)", "replace group = 2 if !d & age > 65 & _n > 4")
    lab("replace group = 3 if (d & y1 > 16) | (!d & y1 < 10.3)")
    expected = returned(lab, "roccomp d y1 if group < 2, by(group)")
    printed = lab("rocreport d y1, by(group) nobootstrap")
    found = lab.context.r.matrices
    assert found["subgroups"].rows == ("y1:0", "y1:1", "y1:2", "y1:3")
    assert found["subgroups"].values[2:, 2] == approx([np.nan, 1], nan_ok=True)
    missing = lab("count if missing(group)").strip()
    assert found["subgroup_tests"].values[0] == approx(
        [expected["chi2"], 1, expected["p"], int(missing)], rel=1e-4
    )
    assert "This subgroup has no cases, and is left out of the test." in printed
    assert f"group is missing in {missing} rows." in printed


def test_no_subgroup_with_both_classes_or_with_any_row():
    lab = Lab()
    assert "This subgroup has no controls" in lab("rocreport d y1, by(d) nobootstrap")
    lab("generate nothing = .")
    assert "Too few subgroups have an interval" in lab("rocreport d y1, by(nothing) nobootstrap")


def test_a_pair_that_cannot_be_tested_does_not_count_in_holms_adjustment():
    lab = Lab()
    lab("generate copy = 2 * y1", "generate early = y2 if _n <= 100", "generate late = y2 if _n > 100")
    printed = lab("rocreport d y1 copy early late, nobootstrap")
    size, difference, *_, p, _, _, adjusted = lab.context.r.matrices["differences"].values.T
    assert size.tolist() == [300, 100, 200, 100, 200, 0]
    assert difference[0] == 0 and np.isnan([p[0], p[5], adjusted[0], adjusted[5]]).all()
    assert np.nanmin(adjusted) == approx(4 * np.nanmin(p))
    assert "No case, or no control, has both markers." in printed and "Not tested" in printed


def test_a_target_out_of_reach_leaves_the_other_markers_theirs():
    lab = Lab(dataset(d=[0, 1, 1, 0], a=[1, 2, 3, 4], b=[1, 4, 3, 2]))
    assert "No value has a specificity of at least 90%." in lab(
        "rocreport d a b, cutpoint(specificity .9) prevalence(.2)"
    )
    assert lab.context.r.matrices["cutpoints"].values[:, 0] == approx([np.nan, 3], nan_ok=True)
    assert "Classification" not in lab("rocreport d a, cutpoint(specificity .9)")
    assert "Clopper" not in lab.context.r.macros["methods"]


def test_one_case_gives_no_interval_for_the_area_and_no_correction():
    lab = two_groups([1, 2, 4], [3])
    printed = lab("rocreport d y")
    assert "too few independent cases or controls" in printed and "too small to resample" in printed
    assert "not corrected" in lab.context.r.macros["methods"]


def test_markers_of_one_label_are_told_apart():
    lab = Lab()
    lab('label variable y1 "Score"', 'label variable y2 "Score"')
    assert "Score (y1) minus Score (y2)" in lab("rocreport d y1 y2, nobootstrap")


def test_a_random_selection_is_made_once():
    lab = Lab()
    size = int(lab("set seed 1", "count if runiform() < .5"))
    lab("set seed 1", "rocreport d y1 y2 if runiform() < .5, by(male) nobootstrap")
    r = lab.context.r
    assert {
        r.scalars["N_eligible"],
        *r.matrices["areas"].values[:, 0],
        r.matrices["differences"].values[0, 0],
    } == {size}


def test_after_by_each_group_counts_its_own_rows():
    lab = Lab()
    printed = lab("bysort male: rocreport d y1 if age > 40, nobootstrap")
    men = int(lab("count if male"))
    assert f"Rows read: {300 - men}." in printed and f"Rows read: {men}." in printed


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("rocreport d", "too few variables"),
        ("rocreport d y1 y1", "y1 is listed twice"),
        ("rocreport age y1", "must be 0 or 1"),
        ("rocreport d y1 if d", "outcome does not vary"),
        ("rocreport d y1 in_controls", "no case has a value of in_controls"),
        ("rocreport d y1 y2, cutpoint(3)", "one number for each marker"),
        ("roctab d y1, cutpoint(3 4)", "one number for each marker"),
        ("rocreport d y1, cutpoint(3 youden)", "incorrectly specified"),
        ("rocreport d y1, cutpoint(3) seed(1)", r"seed\(\) not allowed with cutpoint"),
        ("rocreport d y1, nobootstrap reps(9)", "only one of"),
        ("rocreport d y1, low(y2)", "y2 is not a marker"),
        ("rocreport d y1, prevalence(10)", "must be a proportion"),
        ("rocreport d y1, prevalence(100%)", "must be a proportion"),
        ("rocreport d y1, strata(site)", r"option strata\(\) not allowed"),
        ("rocreport d y1, hanley", "option hanley not allowed"),
        ("rocreport d y1, pauc(0 .2)", r"option pauc\(\) not allowed"),
        ("rocreport d y1 [fw=w*1e9]", "too many weighted observations"),
    ],
)
def test_refusals_print_nothing(line, message):
    lab = Lab()
    lab("generate in_controls = y2 if !d")
    with pytest.raises(StataError, match=message):
        lab(line)
    assert not lab.printed


def test_the_figure_has_plain_curves_and_a_dot_at_each_cutpoint():
    lab = Lab()
    lab(
        'label variable y1 "CRP, mg/L"',
        "rocreport d y1 y2, nobootstrap plot2opts(lpattern(solid) lwidth(thick))",
    )
    graph, figures = lab.context.graphs.last, lab.context.r.matrices["cutpoints"].values
    first, second, diagonal, *dots, _ = graph.plots
    assert [text for _, text in graph.legend_entries()][::2] == [
        "CRP, mg/L: AUC 0.79 (0.73–0.85)",
        "Cutpoint",
    ]
    assert (first.kind, first.look.line_width, second.look.dashes, diagonal.pen) == ("line", None, (), None)
    assert np.trapezoid(first.y, first.x) == approx(0.787475)
    assert [(*dot.x, *dot.y, dot.leader) for dot in dots] == [
        (1 - row[4], row[1], place) for place, row in enumerate(figures, 1)
    ]
    assert graph.legend.inside and not graph.x.grid and not lab.context.graphs.unexported


@pytest.mark.parametrize(
    "setting",
    ["replace y2 = -y2", 'label variable y2 "A heading that is far too long to stand in the corner"'],
)
def test_the_legend_leaves_the_corner_where_it_would_hide_a_curve(setting):
    lab = Lab()
    lab(setting, "rocreport d y1 y2 y3, nobootstrap norefline")
    assert not lab.context.graphs.last.legend.inside
    assert all(plot.pen is not None for plot in lab.context.graphs.last.plots)


def test_a_dot_takes_its_curves_colour_unless_it_is_given_one():
    for options, colour in (("", (1, 0, 0, 1)), ("cutopts(mcolor(black))", (0, 0, 0, 1))):
        figure = rocstata.run(f"rocreport d y1, nobootstrap lcolor(red) {options}", STUDY).figure
        (dot,) = (line for line in figure.axes[0].lines if len(line.get_xdata()) == 1)
        assert dot.get_markerfacecolor() == dot.get_markeredgecolor() == colour


def test_only_the_graph_option_or_an_export_writes_a_file():
    assert shell("rocreport", STUDY, "d y1, nobootstrap").status == 0
    assert not list(Path().iterdir())
    shell("rocreport", STUDY, "d y1, nobootstrap graph")
    shell("rocreport", STUDY, "d y1, nobootstrap title(Mine)", "--then", "graph export mine.svg")
    assert sorted(path.name for path in Path().iterdir()) == ["mine.svg", "rocreport.png"]


@pytest.mark.parametrize(
    ("options", "said", "unsaid"),
    [
        (
            "d y1",
            ["Youden 1950", "1,000 bootstrap samples of cases and of controls", "High values", "tied"],
            ["Holm", "imputation", "Bayes", "subgroups"],
        ),
        (
            "d y2, cutpoint(10) level(90)",
            ["specified as a number", "90% confidence"],
            ["bootstrap", "seed", "corrected", "Youden", "tied"],
        ),
        (
            "d y1 y3, cutpoint(liu) nobootstrap low(y3)",
            ["Liu 2012", "not corrected", "imputation", "DeLong's test", "but low values for"],
            ["Holm", "seed"],
        ),
        (
            "d y1 y2 r1, cutpoint(sens .9) prev(.05) by(male) reps(5)",
            [
                "most specific observed value with a sensitivity of at least 90%",
                "prevalence of 5%",
                "Holm 1979",
                "a Wald test",
            ],
            ["Youden"],
        ),
        (
            "d y1 y2, cutpoint(spec .9) cluster(id) reps(5)",
            [
                "most sensitive observed",
                "Obuchowski 1997",
                "samples of clusters (Rao",
                "t test",
                "logit scale",
            ],
            ["DeLong", "Clopper"],
        ),
        (
            "d y1 [pw=w], cutpoint(nearest) reps(5)",
            ["sampling weights", "Perkins", "weighted subjects"],
            ["Obuchowski", "cluster", "survey"],
        ),
    ],
)
def test_the_methods_are_true_of_the_run(options, said, unsaid):
    lab = Lab()
    lab(f"rocreport {options}")
    methods = lab.context.r.macros["methods"]
    assert (
        [words for words in said if words not in methods]
        == [words for words in unsaid if words in methods]
        == []
    )
    assert methods.endswith(f"rocstata {rocstata.__version__}.")


def test_the_document_gives_in_full_each_source_that_its_methods_cite():
    lab = Lab()
    lab("rocreport d y1 y2 y3, prevalence(.1) reps(5)")
    parts = lab.context.recording.analyses[-1].document().parts
    methods, *sources = (part for part in parts if isinstance(part, Paragraph))
    assert methods == Paragraph(lab.context.r.macros["methods"], "Methods")
    authors = [source.text.split()[0] for source in sources]
    assert authors == ["Clopper", "DeLong", "Efron", "Holm", "Mercaldo", "Simel", "Youden"]
    assert [source.heading for source in sources[:2]] == ["Sources", ""]


@pytest.mark.parametrize(
    ("line", "first_title", "note"),
    [
        (
            "rocreport d y1, reps(5)",
            "Marker values in cases and controls",
            "Of the 300 rows read, all were eligible.",
        ),
        (
            "rocreport d y1 in 1/50, reps(5)",
            "Rows read and left out",
            "Of the 300 rows read, 50 were eligible.",
        ),
    ],
)
def test_the_document_has_a_table_of_the_rows_only_if_some_were_left_out(line, first_title, note):
    lab = Lab()
    lab(line)
    tables = lab.context.recording.analyses[-1].document().tables
    assert tables[0].title == first_title
    assert any(note in table.notes for table in tables)


def test_a_suspected_code_for_missing_values_is_noted_once():
    line = "Diagnosis PCT Albumin, by(Sex) nobootstrap"
    done = shell("rocreport", EXAMPLES / "sepsis.csv", line, *SEPSIS_FLAGS[:-2])
    assert done.errors.count("--missing -99") == 1


def test_a_spreadsheets_export_to_json_table_figure_and_report():
    files = (
        "--json",
        "r.json",
        "--table",
        "t.csv",
        "--graph",
        "g.svg",
        "--report",
        "r.html",
        "--log",
        "r.log",
    )
    done = shell(
        "rocreport",
        EXAMPLES / "sepsis.csv",
        "Diagnosis",
        "CRP",
        "Albumin",
        *SEPSIS_FLAGS,
        "--low",
        "Albumin",
        *files,
    )
    assert done.status == 0
    (result,) = json.loads(Path("r.json").read_text(encoding="utf-8"))["results"]
    assert (result["r"]["N_no_status"], result["r"]["markers"]) == (7, "crp albumin")
    albumin = pd.read_csv("t.csv").query("row == 'Albumin'").bfill().iloc[0]
    assert albumin[["Cutpoint, direction", "Cutpoint", "True positive", "Missing"]].tolist() == [
        "≤",
        34,
        58,
        11,
    ]
    assert "Albumin: AUC 0.77 (0.70–0.83)" in Path("g.svg").read_text(encoding="utf-8")
    assert "71.6%" in Path("r.html").read_text(encoding="utf-8")
    assert shell("rocstata", "verify", "r.log").status == 0
