"""Files whose delimiter, header or encoding is easily mistaken."""

from pathlib import Path

import pytest

from rocstata.errors import StataError
from tests.data.readers.test_delimited import values
from tests.data.readers.test_study_files import FILES
from tests.data.readers.test_study_remedies import as_hinted, verified
from tests.interpreter.running import DoFile
from tests.running import shell


@pytest.mark.parametrize(
    ("name", "words", "expected"),
    [
        ("tabs-decimal-comma.txt", ["v3 v1", "--case", "yes"], ["6", "1.0000"]),
        ("no-heading.xlsx", ["D C"], ["6", "0.8889"]),
        ("r-row-names.csv", ["d x"], ["6", "0.8889"]),
    ],
)
def test_the_area_and_its_log(name, words, expected):
    assert verified(FILES / name, *words) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("36,9;no;a\n37,1;yes;b\n", {"v1": [36.9, 37.1], "v2": ["no", "yes"], "v3": ["a", "b"]}),
        ("1,5|no|a\n2,5|yes|b\n", {"v1": [1.5, 2.5], "v2": ["no", "yes"], "v3": ["a", "b"]}),
        (
            "Bern, 3\tno\t7\nSion, 4\tyes\t8\n",
            {"v1": ["Bern, 3", "Sion, 4"], "v2": ["no", "yes"], "v3": [7, 8]},
        ),
        ("1,2,a;b\n3,4,c;d\n", {"v1": [1, 3], "v2": [2, 4], "v3": ["a;b", "c;d"]}),
        ("1,\t2\n3,\t4\n5,\tx y\n6,\t7\n", {"v1": [1, 3, 5, 6], "v2": ["2", "4", "x y", "7"]}),
    ],
)
def test_commas_that_are_and_are_not_delimiters(read, text, expected):
    assert values(read(text, as_double=True)) == expected


@pytest.mark.parametrize("sign", ["?", "-", "n.d.", "Missing", "#DIV/0!"])
def test_a_sign_for_no_result_does_not_make_the_first_row_a_header(read, sign):
    assert values(read(f"0,{sign}\n1,5\n0,6\n"))["v1"] == [0, 1, 0]


def test_nor_does_a_word_that_recurs_in_its_column(read):
    assert values(read("0,lost\n1,5\n0,6\n1,lost\n"))["v1"] == [0, 1, 0, 1]


@pytest.mark.parametrize(
    ("text", "is_noted"),
    [
        ("d,x\n1,0,5\n2,1,6\n7,0,8\n", True),
        ("d\tx\nAnn\t0\t5\nBob\t1\t6\nCy\t0\t8\n", False),
        ("d,x\nAnn,0,5.0\nBob,1,6.0\nCy,0,8.0\n", False),
        ("  d x\n1 0 5\n2 1 6\n3 0 8\n", False),
    ],
)
def test_row_names_without_quotes(read, text, is_noted):
    data = read(text)
    assert (values(data)["d"], values(data)["x"]) == ([0, 1, 0], [5, 6, 8])
    assert ("R's row name" in data["x"].reading_note) == is_noted


@pytest.mark.parametrize(
    "text", ["id,x\n1,0,5\n2,1,6\n3,0,8\n", "age,x\n51,0,5\n34,1,6\n60,0,8\n", "x\n1,5\n2,6\n3,8\n"]
)
def test_decimal_commas_are_not_taken_for_row_names(read, text):
    with pytest.raises(StataError, match="cells instead of"):
        read(text)


def test_import_counts_the_column_under_an_indented_header():
    Path("a.dat").write_text("   age   N\n1    0  47\n2    1  18\n")
    assert DoFile()("import delimited a.dat, delimiter(space, collapse) varnames(1)") == "(3 vars, 2 obs)\n"


@pytest.mark.parametrize(
    ("name", "words", "encoding"),
    [
        ("gbk.csv", ["d x", "--case", "阳性"], "gbk"),
        ("shift-jis.csv", ["診断 年齢", "--case", "陽性"], "shift_jis"),
    ],
)
def test_the_hint_names_the_encoding(name, words, encoding):
    assert shell("roctab", FILES / name, *words).errors.endswith(f"add --encoding {encoding}\n")
    assert as_hinted(FILES / name, *words) == ["4", "0.7500"]


@pytest.mark.parametrize(
    ("heading", "encoding"),
    [("诊断结果", "gbk"), ("檢驗結果", "big5"), ("진단결과", "euc_kr"), ("диагноз", "cp1251")],
)
def test_headings_that_cannot_be_western_are_shown_in_each_encoding(read, heading, encoding):
    with pytest.raises(StataError) as raised:
        read(f"{heading},x\n0,1\n".encode(encoding))
    assert f"{heading} with --encoding {encoding}" in raised.value.hint


def test_a_central_european_value_is_found_too():
    Path("a.csv").write_bytes("d,x\nzdráv,1\nnemocný člověk,2\n".encode("cp1250"))
    assert "add --encoding cp1250" in shell("roctab", "a.csv", "d x", "--case", "nemocný člověk").errors


def test_a_case_is_found_however_its_accent_is_encoded():
    Path("a.csv").write_text("d,x\nno,1\ns\u00ed,2\nsi\u0301,3\nno,2.5\n", encoding="utf-8")
    assert verified("a.csv", "d x", "--case", "s\u00ed") == ["4", "0.7500"]


def test_limits_in_a_sparse_column_get_their_remedy():
    assert as_hinted(FILES / "sparse-limit.csv", "ill cells")[1] == "0.7222"


@pytest.mark.parametrize(
    ("line", "storage"),
    [
        ("import delimited a.csv", "double"),
        ("import delimited a.csv, asfloat", "float"),
        ("insheet using a.csv", "double"),
        ("insheet using a.csv, nodouble", "float"),
    ],
)
def test_decimals_are_read_in_the_default_type(line, storage):
    Path("a.csv").write_text("x\n0.1\n")
    do = DoFile()
    do(f"set type double\n{line}")
    assert do.context.data["x"].storage == storage
