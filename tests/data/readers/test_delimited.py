import codecs
import gzip

import numpy as np
import pytest

from rocstata.data.missing import MISSING, MISSING_VALUES
from rocstata.errors import StataError

CLEAN = "d,y,site\n0,1.5,Zürich\n1,-2.25,Bern\n1,,Sion\n"
EXPECTED = {"d": [0, 1, 1], "y": [1.5, -2.25, MISSING], "site": ["Zürich", "Bern", "Sion"]}
LINES = CLEAN.splitlines()


def values(dataset):
    return {variable.name: variable.values.tolist() for variable in dataset}


def each_cell(pattern, delimiter=","):
    return "".join(delimiter.join(map(pattern.format, line.split(","))) + "\n" for line in LINES)


def column(*cells, delimiter=","):
    return "".join(
        f"{number % 2 if number else 'd'}{delimiter}{cell}\n" for number, cell in enumerate(["y", *cells])
    )


SAME_TABLE = {
    "clean": CLEAN,
    "UTF-8 mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "a stray byte in UTF-8": b"Caf\xe9 study\n" + CLEAN.encode(),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": "  d     y site\n  0   1.5 Zürich\n  1 -2.25 Bern\n  1    NA Sion \n",
    "sep line": "sep=^\r\n" + CLEAN.replace(",", "^"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and tabs": CLEAN.replace(",", "\t").replace(".", ","),
    "quoted decimal commas": each_cell('"{}"').replace(".", ","),
    "Markdown fence": f"```csv\n{CLEAN}```\n",
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "DOS end of file": CLEAN + "\x1a",
    "quotes": each_cell('"{}"'),
    "padding": each_cell("  {} "),
    "no-break spaces": each_cell("{}\u00a0"),
    "padding in quotes": each_cell('" {} "'),
    "padding around quotes": each_cell(' "{}" '),
    "empty rows": "\n\n" + CLEAN.replace("\n", '\n,,\n\n  \n"","",""\n'),
    "trailing empty columns": CLEAN.replace("\n", ",,\n"),
    "trailing delimiter on the rows only": CLEAN.replace("\n", ",\n").replace("site,", "site"),
    "trailing delimiter on the header only": CLEAN.replace("site", "site,"),
    "leading empty column": "".join(f",{line}\n" for line in LINES),
    "title": "Marker study\n\n" + CLEAN,
    "padded title": "Marker study,,\nExported,2024,\n,,\n" + CLEAN,
    "title with a comma": "Marker study, 2024\n" + CLEAN.replace(",", ";").replace(".", ","),
    "wordy title": "Bern, Sion, Zürich, and others\n" + CLEAN,
    "comments": "# made by a, b, c\n# 2024\n" + CLEAN,
    "group headings": ",Marker,\n" + CLEAN,
    "TRUE and FALSE": CLEAN.replace("\n0", "\nFALSE").replace("\n1", "\nTrue"),
    "upper-case names": CLEAN.replace("d,y,site", "D,Y,SITE"),
    "other spellings": CLEAN.replace("1.5", "+15E-1").replace("-2.25", "−２.250"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
}


@pytest.mark.parametrize("variant", SAME_TABLE)
def test_a_variant_gives_the_clean_table(read, variant):
    dataset = read(SAME_TABLE[variant])
    assert values(dataset) == EXPECTED
    assert [variable.storage for variable in dataset] == ["byte", "float", "str"]
    assert dataset["y"].reading_note == ""


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('"","d","y"\n"1",0,5\n"2",1,6\n', {"v1": [1, 2], "d": [0, 1], "y": [5, 6]}),
        ('"d"\t"y"\n"1"\t0\t5\n"2"\t1\t6\n', {"v1": [1, 2], "d": [0, 1], "y": [5, 6]}),
        ('"d" "y"\n"1" 0 5\n"2" 1 6\n', {"v1": [1, 2], "d": [0, 1], "y": [5, 6]}),
        ("0,5\n1,6\n", {"v1": [0, 1], "v2": [5, 6]}),
        ("0,<1\n1,6\n", {"v1": [0, 1], "v2": ["<1", "6"]}),
        ("a,5\nb,6\n", {"v1": ["a", "b"], "v2": [5, 6]}),
        ("NA,5\n1,6\n", {"v1": [MISSING, 1], "v2": [5, 6]}),
        ("0;1,5\n1;2,5\n", {"v1": [0, 1], "v2": [1.5, 2.5]}),
        ("d,2019\n0,5\n1,6\n", {"d": [0, 1], "v2": [5, 6]}),
        ("d,Na\n0,5\n1,6\n", {"d": [0, 1], "na": [5, 6]}),
        ("true,score\n0,5\n1,6\n", {"true": [0, 1], "score": [5, 6]}),
        ("#id,y\n7,5\n8,6\n", {"id": [7, 8], "y": [5, 6]}),
        ("d,y\nNA,NA\n1,6\n", {"d": [MISSING, 1], "y": [MISSING, 6]}),
        ("d,y\nno,<5\nyes,6\nno,7\n", {"d": ["no", "yes", "no"], "y": ["<5", "6", "7"]}),
        (
            "d,,y\na,b,<5\nc,d,6\ne,f,7\n",
            {"d": ["a", "c", "e"], "v2": ["b", "d", "f"], "y": ["<5", "6", "7"]},
        ),
        ("a,b\nx,y\n", {"a": ["x"], "b": ["y"]}),
        ("y\n1\n2\n", {"y": [1, 2]}),
        ("my marker\n1\n2\n", {"mymarker": [1, 2]}),
        ("d,y\n", {"d": [], "y": []}),
        ("d;dose, mg\n0;1,5\n1;2,5\n", {"d": [0, 1], "dosemg": [1.5, 2.5]}),
        ('d,s\n0,"a, ""b""\nc"\n1,5" nail\n', {"d": [0, 1], "s": ['a, "b"\nc', '5" nail']}),
    ],
)
def test_headers_and_shapes(read, text, expected):
    assert values(read(text)) == expected


def test_names_are_made_legal_and_keep_their_heading(read):
    dataset = read("CA 19-9,Age,2nd,if,Größe (m²)\n1,2,3,4,5\n")
    assert dataset.names == ["ca199", "age", "v3", "v4", "größem"]
    assert [variable.label for variable in dataset] == ["CA 19-9", "", "2nd", "if", "Größe (m²)"]
    assert [variable.name for variable in dataset.varlist("CA 19-9 AGE")] == ["ca199", "age"]


def test_a_repeated_heading_is_pointed_out(read):
    dataset = read("d,y,y\n0,1,2\n")
    assert values(dataset) == {"d": [0], "y": [1], "v3": [2]}
    assert dataset["y"].reading_note == '2 columns are headed "y"; y is column 2'


def test_a_heading_typed_exactly_finds_its_own_column(read):
    dataset = read("Y,y,y 1,y1,,v5\n1,2,3,4,5,6\n")
    assert [dataset.variable(typed).values[0] for typed in ("Y", "y", "y 1", "y1", "v5")] == [1, 2, 3, 4, 6]
    assert len(dataset.names) == 6


@pytest.mark.parametrize(
    ("cells", "storage", "expected"),
    [
        (["-127", "100"], "byte", [-127, 100]),
        (["101", "1.0"], "int", [101, 1]),
        (["16777217", "007"], "long", [16777217, 7]),
        (["9007199254740991", "3000000001"], "double", [2**53 - 1, 3000000001]),
        ([".1", "2"], "float", [float(np.float32(0.1)), 2]),
        (["16777217", ".5"], "double", [16777217, 0.5]),
        (["1e300", ".1"], "double", [1e300, 0.1]),
        (["1e-50", "2.5e-50"], "double", [1e-50, 2.5e-50]),
        (["", ".", "NA", "N/A", "NaN", "NULL", "#N/A", "nan", "1"], "byte", [MISSING] * 8 + [1]),
        ([".a", ".z", ".5"], "float", [MISSING_VALUES[".a"], MISSING_VALUES[".z"], 0.5]),
        (['"1,234.5"', "7"], "float", [1234.5, 7]),
        (['"1,234,567"', '"1,234"'], "long", [1234567, 1234]),
        (['"1.234,5"', "1 000"], "float", [1234.5, 1000]),
        (["1.234", "987"], "float", [float(np.float32(1.234)), 987]),
        (["a", "NA", "inf"], "str", ["a", "", "inf"]),
    ],
)
def test_storage_types(read, cells, storage, expected):
    variable = read(column(*cells))["y"]
    assert (variable.storage, variable.values.tolist()) == (storage, expected)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("<0.5", "is not a number"),
        ("high", "is not a number"),
        ("2024-01-05", "is not a number"),
        ("05.01.2024", "is not a number"),
        ("1_000", "is not a number"),
        ("0x10", "is not a number"),
        ("12%", "percent signs"),
        ("12345678901234567891", "too many digits"),
    ],
)
def test_a_stray_cell_makes_a_string_and_is_named(read, cell, cause):
    variable = read("\n" + column("1.5", "2", cell, "other"))["y"]
    assert variable.values.tolist() == ["1.5", "2", cell, "other"]
    assert variable.reading_note.startswith(f'in y, "{cell}" in row 3 (line 5 of the file) ')
    assert cause in variable.reading_note


def test_the_stray_cell_is_named_among_decimal_commas(read):
    assert '"<1" in row 2' in read(column("1,5", "<1", "2,5", delimiter=";"))["y"].reading_note


def test_rounding_to_float_that_makes_ties_is_noted(read):
    text = column(".1", ".2", ".100000001", ".3")
    assert "--asdouble" in read(text)["y"].reading_note
    assert len(set(read(text)["y"].values)) == 3
    variable = read(text, as_double=True)["y"]
    assert (variable.values.tolist(), variable.reading_note) == ([0.1, 0.2, 0.100000001, 0.3], "")
    assert read(column(".1", ".1", ".3"))["y"].reading_note == ""


@pytest.mark.parametrize("cell", ["inf", "-Inf", "Infinity", "1e999", "1.0e308"])
def test_an_infinity_is_refused_with_its_row_and_column(read, cell):
    with pytest.raises(StataError, match=rf'"{cell}" in row 2 \(line 3 of the file\), column y,'):
        read(column("1", cell))


@pytest.mark.parametrize(
    ("text", "with_point", "with_comma"),
    [
        (column('"1,250"', "7"), 1250, 1.25),
        (column("1,250", "7", delimiter=";"), 1250, 1.25),
        (column("1.250", "7", delimiter=";"), 1.25, 1250),
        ("x\ty\n0,5\t1.250\n", 1.25, 1250),
    ],
)
def test_an_ambiguous_number_is_not_guessed(read, text, with_point, with_comma):
    variable = read(text)["y"]
    assert variable.is_string
    assert f"could be {with_point} or {with_comma}; say which with --decimal" in variable.reading_note
    assert read(text, decimal=".")["y"].values[0] == with_point
    assert read(text, decimal=",")["y"].values[0] == with_comma
    with pytest.raises(StataError, match="ambiguous"):
        read(text, numeric_columns=(2,))


def test_other_columns_settle_the_decimal_mark(read):
    assert read("x;y\n0,5;1,250\n")["y"].values[0] == 1.25
    assert read("x;y\n0.5;1.250\n")["y"].values[0] == 1.25
    thousands = read('x,y\n0.5,"1,250"\n')["y"]
    assert thousands.values[0] == 1250
    assert "was read as 1250" in thousands.reading_note
    assert read('x,y\n0.5,"1,2"\n')["y"].is_string
    assert values(read("y\n1,5\n2,5\n", decimal=",")) == {"y": [1.5, 2.5]}


def test_a_row_of_totals_and_a_doubtful_header_are_pointed_out(read):
    assert 'the last row, "Total", was read as data' in read("id,y\n1,5\n2,6\nTotal,11\n").origin.footer_note
    assert read("kind,y\ntotal,5\nfree,6\ntotal,7\n").origin.footer_note == ""
    assert "was taken for the headings" in read("0,ND\n1,5\n0,6\n")["v1"].reading_note


@pytest.mark.parametrize(
    ("content", "message", "hint"),
    [
        ("d,y\n0,1\n1,2,5\n0,3\n", "line 3 has 3 cells instead of 2", "decimal comma"),
        ("d,y\n0,1,5\n1,2,5\n", "line 2 has 3 cells instead of 2", "decimal comma"),
        ("y\n1,5\n2,5\n", "line 2 has 2 cells instead of 1", "--delimiter"),
        ("d,y,z\n0,1,2\n\n1,2\n0,1,2\n", "line 4 has 2 cells instead of 3", "even empty ones"),
        ("d;y\n0;1\n1", "line 3 has 1 cell instead of 2", "semicolons"),
        ("d,y\n" + "0,1\n" * 500 + "1,2,,3\n", "line 502 has 4 cells", "--delimiter"),
        ('d,s\n0,"a\n1,b\n', "a quote on line 2 is never closed", "close the quote"),
        ('d,s\n0,"a\n1,"b"\n0,c\n', "a quote on line 2 is never closed", "close the quote"),
        ('d,s\n0,a\n1,"b', "a quote on line 3 is never closed", "close the quote"),
        ("a,b;c\nx,y;z\n", "by commas or by semicolons", "--delimiter"),
        ("болезнь,y\n0,1\n".encode("cp1251"), "neither UTF-8 nor Windows-1252", "--encoding"),
        (CLEAN.encode("utf-16")[:-1], "not valid utf-16", "--encoding"),
        (bytes(range(256)), "not a text file", ".dta"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "incomplete gzip file", ""),
        ("", "holds no data", ""),
        (" \n,,\n", "holds no data", ""),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_refusals_name_their_cause(read, content, message, hint):
    with pytest.raises(StataError, match=message) as caught:
        read(content)
    assert caught.value.code == 610
    assert hint in (caught.value.hint or "")


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a,b;c\nx,y;z\n", {"delimiter": ";"}, {"ab": ["x,y"], "c": ["z"]}),
        ("a\tb\n1\t2\n", {"delimiter": "tab"}, {"a": [1], "b": [2]}),
        ("a§b\n1§2\n", {"delimiter": "§"}, {"a": [1], "b": [2]}),
        ("болезнь\n1\n".encode("cp1251"), {"encoding": "cp1251"}, {"болезнь": [1]}),
        ("a,b\n1,2\n", {"header_row": 0}, {"v1": ["a", "1"], "v2": ["b", "2"]}),
        ("x,y\na,b\n1,2\n", {"header_row": 2}, {"a": [1], "b": [2]}),
        ("0,1\n1,2\n", {"header_row": 1}, {"v1": [1], "v2": [2]}),
        ("Ab\n1\n", {"case": "preserve"}, {"Ab": [1]}),
        ("Ab\n1\n", {"case": "upper"}, {"AB": [1]}),
        ("a,b\n007,2\nNA,3\n", {"string_columns": (1,)}, {"a": ["007", "NA"], "b": [2, 3]}),
        (
            "a,b\n1,2\n3,x\n",
            {"string_columns": "all", "numeric_columns": (2,)},
            {"a": ["1", "3"], "b": [2, MISSING]},
        ),
        ("a;b\n1,5;2\nx;3\n", {"numeric_columns": "all"}, {"a": [1.5, MISSING], "b": [2, 3]}),
    ],
)
def test_options(read, text, options, expected):
    assert values(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"delimiter": "ab"}, "not a valid delimiter"),
        ({"delimiter": ""}, "not a valid delimiter"),
        ({"decimal": ";"}, "not a valid decimal mark"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"encoding": "zlib"}, "unknown encoding"),
        ({"encoding": "ascii"}, "not valid ascii"),
        ({"header_row": 9}, "no names in row 9"),
        ({"string_columns": (4,)}, "out of range"),
        ({"sheet": "1"}, "--sheet is for workbooks"),
    ],
)
def test_bad_options(read, options, message):
    with pytest.raises(StataError, match=message):
        read(CLEAN, **options)


def test_an_assumed_encoding_is_noted_where_it_matters(read):
    assert "--encoding" in read(CLEAN.encode("cp1252"))["site"].reading_note


def test_a_file_of_many_blocks(read):
    numbers = np.random.default_rng(1).normal(size=70_000).tolist()
    text = "y,s,z\n" + "".join(f'{number},"a,\nb",1\n' for number in numbers) + "0,c,late\n"
    dataset = read(text, as_double=True)
    assert dataset["y"].values.tolist() == [*numbers, 0]
    assert set(dataset["s"].values[:-1]) == {"a,\nb"}
    assert '"late" in row 70001 (line 140002 of the file)' in dataset["z"].reading_note
