"""Every Stata command from the shell, `rocstata help`, and --table."""

import csv
import json
import re
from pathlib import Path

import pandas as pd
import pytest

from rocstata.cli.catalogue import typeable_grammars
from rocstata.cli.shell.completion import completions
from rocstata.cli.shell.quotes import quoted
from tests.cli.test_flags import imported_by
from tests.running import HANLEY, STUDY, Lab, shell


@pytest.mark.parametrize(
    ("words", "lines"),
    [
        (["summarize", STUDY, "y1", "y2"], ["summarize y1 y2"]),
        (["su", f"{STUDY},", "detail"], ["summarize, detail"]),
        (["label", "list", STUDY], ["label list"]),
        (["label list", STUDY], ["label list"]),
        (["logit", STUDY, "d", "y1,", "level=90", "--then", "test y1"], ["logit d y1, level(90)", "test y1"]),
        (["bysort", STUDY, "male: roctab d y1"], ["bysort male: roctab d y1"]),
        (["display", "2", "-", "5"], ["display -3"]),
        (["display", "_N", "--data", STUDY], ["display 300"]),
    ],
)
def test_a_command_prints_what_its_line_does(words, lines):
    assert shell("rocstata", *words) == (0, Lab()(*lines), "")


def test_describe_names_the_file_as_its_log_does():
    assert "study.dta" in shell("rocstata", "describe", STUDY, "--log", "a.log").output
    assert shell("rocstata", "verify", "a.log", "--strict").status == 0


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["margins", STUDY], 1, "does not run this command"),
        (["label", STUDY], 2, "followed by one of these"),
        (["sumarize", STUDY], 2, "did you mean summarize?"),
        (["summarize"], 2, "Missing argument"),
        (["foreach", STUDY, "x in a {"], 1, "r("),
        (["help", "sumarize"], 2, "did you mean summarize?"),
        (["help", "label", "nothing"], 2, "No such command"),
    ],
)
def test_what_cannot_be_run_is_explained(words, status, message):
    done = shell("rocstata", *words)
    assert (done.status, done.output) == (status, "")
    assert message in done.errors


def test_every_command_has_help_from_its_grammar():
    index = shell("rocstata", "help").output
    for grammar in typeable_grammars():
        name = grammar.name
        assert re.search(f"^  {name}( |$)", index, re.M), name
        done = shell("rocstata", "help", *name.split())
        wanted = [line.strip() for line in grammar.usage] + [option.usage for option in grammar.options]
        assert (done.status, [text for text in wanted if text not in done.output]) == (0, []), name
        assert shell("rocstata", *name.split(), "--help").status == 0, name


@pytest.mark.parametrize(
    ("topic", "text"),
    [
        ("su", "summarize: "),
        ("label", "label define"),
        ("predict", "predict, after rocreg"),
        ("hist", "histogram is a command of Stata's that rocstata does not run"),
        ("verify", "--tolerance"),
        ("do", "--strict"),
        ("do", "nostop"),
    ],
)
def test_help_topics(topic, text):
    assert text in shell("rocstata", "help", topic).output


@pytest.mark.parametrize("words", [["help"], ["help", "logit"]])
def test_help_imports_no_numpy(words):
    assert "numpy" not in imported_by(words)


def test_the_prompt_quotes_and_completes_any_command():
    assert quoted("rocstata logit f d y if x>1 --then lroc") == "rocstata logit f 'd y if x>1' --then lroc"
    assert quoted("rocstata label list f.dta a*") == "rocstata label list f.dta 'a*'"
    assert quoted("rocstata display (1+2)*3") == "rocstata display '(1+2)*3'"
    assert quoted("rocstata help label list") == "rocstata help label list"
    assert completions(f"rocstata summarize {STUDY} y1, deta", "deta") == ["detail"]


def test_a_loop_gives_one_csv_table_with_every_digit():
    Path("a.do").write_text(f'use "{STUDY}"\nforeach y in y1 y2 {{\nroctab d `y\'\n}}\n')
    results = json.loads(shell("rocstata", "do", "a.do", "--table", "t.csv", "--json", "-").output)["results"]
    table = pd.read_csv("t.csv", dtype=str)
    assert list(table) == ["command", "row", "N", "area", "se", "lb", "ub"]
    assert table["row"].tolist() == ["y1", "y2"]
    for name in table.columns[2:]:
        assert list(map(float, table[name])) == [each["r"][name] for each in results]


def test_the_cutpoints_are_tables_too():
    shell("roctab", HANLEY, "disease rating [fw=pop], detail cutpoint(youden)", "--table", "t.csv")
    table = pd.read_csv("t.csv")
    assert table["row"].tolist() == ["rating", ">= 1", ">= 2", ">= 3", ">= 4", ">= 5", ">  5", ">= 4"]
    assert table["sensitivity"][[4, 7]].tolist() == pytest.approx([44 / 51] * 2)


def test_descriptive_tables_reach_the_file_but_not_the_json():
    frame = pd.read_stata(STUDY, convert_categoricals=False)

    def table(*words):
        done = shell("rocstata", words[0], STUDY, *words[1:], "--table", "t.csv", "--json", "-")
        assert json.loads(done.output)["results"] == []
        # Before pandas 3 its own reading of a number can be off in the last bit.
        read = pd.read_csv("t.csv", index_col="row", dtype=str).drop(columns="command")
        return read.map(float)

    means = frame[["y1", "y3"]].astype(float).mean().to_dict()
    assert table("summarize", "y1 y3", "--then", "quietly summarize y2")["mean"].to_dict() == pytest.approx(
        means
    )
    assert (
        table("tabstat", "y1, by(site) statistics(max)")["max"]["west:y1"]
        == frame.y1[frame.site == "west"].max()
    )
    assert table("correlate", "y1 y2")["y1"]["y2"] == pytest.approx(frame.y1.corr(frame.y2))
    assert table("tabulate", "site, sort")["frequency"].to_dict() == frame.site.value_counts().to_dict()
    both = table("tabulate", "site male, chi2 nolabel")
    assert (
        both[["0", "1"]][:-1].to_numpy().tolist() == pd.crosstab(frame.site, frame.male).to_numpy().tolist()
    )
    assert 0 < both["p"]["association"] < 1


def test_a_test_gives_a_row_of_its_results():
    shell("rocstata", "logit", STUDY, "d y1", "--then", "test y1", "--table", "t.csv")
    table = pd.read_csv("t.csv")
    assert table["chi2"].iloc[-1] == pytest.approx(table["z"][0] ** 2)


def test_a_markdown_table():
    shell("roctab", HANLEY, "disease rating [fw=pop]", "--table", "t.md")
    assert Path("t.md").read_text().splitlines() == [
        r"**roctab disease rating \[fw=pop\]**",
        "",
        "|        |   N |   area |     se |     lb |     ub |",
        "| ------ | --: | -----: | -----: | -----: | -----: |",
        "| rating | 109 | 0.8932 | 0.0307 | 0.8330 | 0.9534 |",
    ]


def test_text_from_the_data_is_neither_a_formula_nor_markup():
    frame = pd.DataFrame(
        {"d": [0, 0, 1, 1] * 2, "y": [1, 3, 2, 4, 1, 2, 2, 3], "g": ["=1+1"] * 4 + ["<b>|*a*"] * 4}
    )
    frame.to_stata("f.dta")
    for name in ("t.csv", "t.md"):
        assert shell("roccomp", "f.dta", "d y, by(g)", "--table", name).status == 0
    assert [row[1] for row in csv.reader(Path("t.csv").read_text().splitlines())] == [
        "row",
        "<b>|*a*",
        "'=1+1",
        "equal areas",
    ]
    assert r"| \<b\>\|\*a\* |" in Path("t.md").read_text()


def test_a_run_without_a_table_writes_nothing():
    done = shell("rocstata", "display", "1", "--table", "t.csv", "--log", "a.log")
    assert (done.status, list(Path().iterdir())) == (1, [])
    assert shell("roctab", STUDY, "d y1", "--table", "t.pdf").status == 2
