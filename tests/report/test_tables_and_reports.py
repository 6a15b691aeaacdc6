"""Readable tables of the commands, reports in Word, and both from Python."""

import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import docx
import pandas as pd
import pytest

from rocstata import Session, StataError, WithheldError, run
from tests.running import STUDY, shell

REPORT = "rocreport d y1 y2, nobootstrap"


def word_tables(name):
    return [
        [[" ".join(cell.text.split()) for cell in row.cells] for row in table.rows]
        for table in docx.Document(name).tables
    ]


def paragraphs(name, style=""):
    return [each.text for each in docx.Document(name).paragraphs if each.style.name.startswith(style)]


def last_table(lines):
    with Session(STUDY, table="t.docx") as session:
        session.run(lines)
    return word_tables("t.docx")[-1]


@pytest.mark.parametrize(
    ("lines", "headings", "names"),
    [
        ("roctab d y1, level(90)", "Marker|Observations|AUC (90% CI)|Standard error", "y1"),
        ("roccomp d y1 y2, differences", "Curves|Difference (95% CI)|Standard error|z|P", "y1 - y2"),
        ("rocgold d y1 y2", "Marker|AUC|Standard error|χ²|Degrees of freedom|P|Adjusted P", "y1|y2"),
        ("ci proportions d, level(90)", "Variable|Observations|Proportion (90% CI)|Standard error", "d"),
        ("cutpt d y1", "Marker|Cutpoint|Sensitivity|Specificity|AUC at the cutpoint", "y1"),
        (
            "logistic d y1 i.male, level(80)",
            "Term|Odds ratio (80% CI)|Standard error|z|P",
            "y1|male = 0 (reference)|male = 1|Constant",
        ),
        ("logit d y1\nestat classification", "Classified|Cases|Controls|Total", "Positive|Negative|Total"),
        ("bootstrap r(area), reps(5): roctab d y1", "Term|Estimate (95% CI)|Standard error|z|P", "r(area)"),
        (
            "rocreg d y1, probit ml",
            "Statistic|Estimate (95% CI)|Standard error|z|P",
            "y1|Intercept of the ROC curve|Slope of the ROC curve|AUC",
        ),
        ("rename y1 lb\nrename y2 ub\nrename y3 b\ncorrelate b lb ub", "Variable|b|lb|ub", "b|lb|ub"),
    ],
)
def test_a_commands_table_has_words_for_its_columns_and_rows(lines, headings, names):
    found, *rows = last_table(f"label values male\n{lines}")
    assert ("|".join(found), "|".join(row[0] for row in rows)) == (headings, names)


def test_the_figures_are_those_that_the_command_prints():
    assert "0.72913     0.84582" in run("roctab d y1", STUDY).text
    assert last_table("roctab d y1")[1] == ["y1", "300", "0.787 (0.729–0.846)", "0.030"]
    assert last_table("diagti 80 20 30 170")[2] == ["Sensitivity", "80.0% (70.8–87.3)"]
    assert last_table("generate x = 1000 * y1\nlogistic d x")[1][1] == "1.00093 (1.00069 to 1.00118)"


def test_a_models_table_names_its_outcome_size_and_standard_errors():
    notes = run("logit d y1, vce(robust)", STUDY).tables[0].attrs["notes"]
    assert notes == [
        "Outcome: d. Observations: 300. Standard errors: Robust.",
        "Command: logit d y1, vce(robust)",
    ]


def test_each_limit_joins_its_own_estimate():
    result = run("roctab d r1, cutpoint(youden)", STUDY)
    row, stored = result.tables[1].iloc[0], result.r
    assert row["Specificity, 95% CI lower"] == stored["optimal"]["spec_lb"].iloc[0]
    assert row["Positive likelihood ratio, 95% CI upper"] == stored["accuracy"]["lrpos_ub"].iloc[0]
    result = run("rocreg d y1, roc(.2) breps(20) bseed(1) level(90)", STUDY)
    row = result.tables[0].loc["y1: Sensitivity at a false-positive rate of 0.2"]
    limits = [f"Estimate, 90% {kind} CI lower" for kind in ("normal", "percentile", "bias-corrected")]
    assert row[limits].tolist() == result.table[["ll", "ll_percentile", "ll_bc"]].iloc[0].tolist()


def test_rows_have_the_files_headings_and_value_labels():
    Path("a.csv").write_text("d,CA 19-9,g\n0,1,0\n1,3,0\n0,4,1\n1,5,1\n0,2,1\n1,2,0\n")
    session = Session("a.csv", first=['label define g 0 "east" 1 "west"', "label values g g"])
    names = session.run("regress d c.ca199#i.g").tables[0].index.tolist()
    assert names[1:] == ["g = west × CA 19-9", "Constant"]


@pytest.mark.parametrize("suffix", ["docx", "xlsx", "html", "tex"])
def test_a_file_of_tables_has_the_same_bytes_each_time_and_survives_a_failed_run(suffix):
    assert shell("roctab", STUDY, "d y1", "--table", f"a.{suffix}").status == 0
    assert shell("roctab", STUDY, "d y1", "--table", f"b.{suffix}").status == 0
    assert shell("roctab", STUDY, "d y2", "--then", "roctab d nothing", "--table", f"a.{suffix}").status == 1
    assert Path(f"a.{suffix}").read_bytes() == Path(f"b.{suffix}").read_bytes()


def test_a_documents_word_report_has_its_parts_once_and_then_the_commands():
    assert (
        shell("rocstata", "rocreport", STUDY, "d y1 y2, nobootstrap graph", "--report", "r.docx").status == 0
    )
    assert [path.name for path in Path().iterdir()] == ["r.docx"]
    assert len(docx.Document("r.docx").inline_shapes) == 1
    headings = paragraphs("r.docx", "Heading")
    assert (headings[0], headings[-1]) == ("Methods", "Commands")
    assert paragraphs("r.docx", "Listing")[-1] == ". rocreport d y1 y2, nobootstrap graph"
    assert len(word_tables("r.docx")) == len(run(REPORT, STUDY).tables)


def test_results_that_follow_the_methods_get_a_heading():
    run("logit d y1\npredict p\nrocvalidate d p", STUDY, report="r.docx")
    assert paragraphs("r.docx", "Heading 2")[:2] == ["Methods", "Results"]


def test_a_do_files_word_report_tells_of_a_failure_and_leaves_out_quiet_analyses():
    Path("a.do").write_text("roctab d y1\nquietly roctab d y2\ntabulate d\nroctab d nothing\n")
    assert shell("rocstata", "do", "a.do", "--data", STUDY, "--report", "r.docx").status == 1
    assert [table[1][0] for table in word_tables("r.docx")] == ["y1", "control"]
    assert paragraphs("r.docx", "Normal")[0].startswith("Not every line ran (5 commands: 1 failed)")
    assert paragraphs("r.docx", "Listing")[-1].startswith(
        ". roctab d nothing  [failed]\nvariable nothing not found"
    )


def test_the_tables_of_a_loop_say_which_command_they_are_from():
    with Session(STUDY, table="t.docx") as session:
        session.do("forvalues i = 1/2 {\nrocreport d y`i', nobootstrap\n}")
    assert {"Command: rocreport d y1, nobootstrap", "Command: rocreport d y2, nobootstrap"} < {
        *paragraphs("t.docx")
    }


def test_the_page_has_a_documents_tables_and_folds_the_printed_text_away():
    result = run(REPORT, STUDY, report="r.html")
    page = Path("r.html").read_text(encoding="utf-8")
    assert (page.count("<table"), page.count("<img"), page.count("<details>")) == (len(result.tables), 1, 1)
    assert "<strong>Figure 1.</strong>" in page
    assert f"<strong>Table {len(result.tables)}.</strong>" in page


def test_the_page_shows_statas_text_and_folds_its_tables_away():
    run("roccomp d y1 y2", STUDY, report="r.html")
    text, folded = Path("r.html").read_text(encoding="utf-8").split("<details><summary>As tables")
    assert ("H0: area(y1) = area(y2)" in text, folded.count("<table")) == (True, 2)


def test_verify_refuses_a_word_report():
    done = shell("rocstata", "verify", "a.log", "--report", "r.docx")
    assert (done.status, "must end in .html" in done.errors) == (2, True)


def test_a_notebook_gets_the_table_and_the_figure_or_else_the_text():
    session = Session(STUDY)
    shown = session.run("roctab d y1")._repr_html_()
    assert (shown.count("<table"), shown.count("<img"), "(0.729–0.846)" in shown) == (1, 1, True)
    shown = session.run('display "<b>"')._repr_html_()
    assert ("<table" in shown, "<details" in shown, "&lt;b&gt;" in shown) == (False, False, True)


def test_a_long_table_is_cut_short_in_a_notebook_and_a_word_report(monkeypatch):
    monkeypatch.setattr("rocstata.report.word_report._LONGEST_TABLE", 7)
    result = run("roctab d y1, detail", STUDY, report="r.docx")
    rows = len(result.tables[1])
    assert f"Only the first 100 of {rows} rows are shown" in result._repr_html_()
    assert result._repr_html_().count('scope="row"') == 1 + 100
    assert [len(table) for table in word_tables("r.docx")] == [2, 8]


def test_result_tables_has_what_was_printed_or_else_the_last_quiet_table_and_survives_pickling():
    session = Session(STUDY)
    result = session.run("roctab d y1\nquietly roctab d y2\nsummarize y3")
    assert [(table.attrs["title"], *table.index) for table in result.tables] == [
        ("Area under the ROC curve", "y1"),
        ("Summary statistics", "y3"),
    ]
    assert result.table.index.tolist() == ["y2"]
    copy = pickle.loads(pickle.dumps(session.run("quietly roctab d y2")))
    assert copy.tables[0].loc["y2", "AUC"] == copy.r["area"]
    assert session.run("display 1").tables == []


def test_python_checks_the_names_first_and_writes_nothing_after_a_failure():
    shutil.copy(Path(STUDY).with_suffix(".csv"), "a.csv")
    for keywords, message in [
        ({"table": "a.csv"}, "would overwrite the input"),
        ({"report": "r.pdf"}, "must end in"),
        ({"report": 3}, "name of a file"),
        ({"report": "no/r.docx"}, "could not be opened"),
        ({"report": "r.html", "table": "r.html"}, "already being written"),
        ({"report": "r.docx", "table": "t.xlsx"}, "not found"),
    ]:
        with pytest.raises(StataError, match=message):
            run("roctab d nothing", "a.csv", **keywords)
    assert [path.name for path in Path().iterdir()] == ["a.csv"]


def test_after_a_withheld_result_python_writes_the_report_but_no_tables():
    session = Session(pd.read_stata(STUDY, convert_categoricals=False), report="r.docx", table="t.xlsx")
    with pytest.raises(WithheldError):
        session.do("roctab d y1\nmixed y1 age || site:\npredict p\nroctab d p")
    with pytest.raises(StataError, match="xlsx was not written"):
        session.close()
    assert [path.name for path in Path().iterdir()] == ["r.docx"]


def test_the_libraries_are_imported_only_for_their_formats():
    script = (
        f"import rocstata, sys; rocstata.run('roctab d y1', {STUDY!r}, table='t.tex'); print(*sys.modules)"
    )
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.split()
    assert not {b"docx", b"xlsxwriter"} & set(modules)
