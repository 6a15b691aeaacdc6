import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.interpreter.running import DoFile
from tests.running import STUDY, dataset


def test_use_takes_some_variables_and_rows():
    Path("in").mkdir()
    shutil.copy(STUDY, "in/drop-in.dta")
    do = DoFile()
    assert do("use y1 d if id == 2 using in/drop-in, clear") == "(Simulated marker study)\n"
    assert (do.context.data.names, do.context.data.row_count) == (["d", "y1"], 2)
    assert do.context.files.read == [Path("in/drop-in.dta")]
    assert do.error("save, replace").message == "invalid file specification"


def test_a_failed_use_keeps_the_data():
    do = DoFile(dataset(x=[1]))
    assert do.error(f'use absent using "{STUDY}"').code == 111
    assert do.context.data.names == ["x"]


@pytest.mark.parametrize("line", ["webuse trial", "use https://example.invalid/data/trial, clear"])
def test_an_address_is_looked_for_here(line):
    do = DoFile()
    error = do.error(line)
    assert error.code == 601 and "trial.dta" in error.hint and "--data" in error.hint
    do("set obs 2\ngenerate x = 1\nsave trial\nclear\n" + line)
    assert do.context.data.names == ["x"]
    do.context.files.stand_in_data = STUDY
    do(line)
    assert do.context.data.row_count == 300


def test_save_needs_replace_and_keeps_labels():
    do = DoFile(STUDY)
    assert do("save a") == "file a.dta saved\n"
    assert do.error("save a").code == 602
    do("use a\nkeep d\nsave, replace\nclear\nuse a")
    data = do.context.data
    assert (data.names, data.labels_of(data["d"])) == (["d"], {0: "control", 1: "case"})


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ("", "site,d\nwest,control\n"),
        ('nolabel delimiter(";")', "site;d\nwest;0\n"),
        ("novarnames quote nolabel", '"west",0\n'),
    ],
)
def test_export_delimited(options, text):
    DoFile(STUDY)(f"export delimited site d using a in 1, {options}")
    assert Path("a.csv").read_text(encoding="utf-8") == text


def test_import_delimited_options():
    Path("a.csv").write_text("Id;Y\n01;0,1\n02;0,2\n", encoding="utf-8")
    do = DoFile()
    options = 'delimiters(";") decimalseparator(",") case(preserve) stringcols(1) asdouble varnames(1)'
    assert do(f"import delimited using a, {options}") == "(2 vars, 2 obs)\n"
    assert (do.column("Id"), do.column("Y")) == (["01", "02"], [0.1, 0.2])


def test_import_excel_takes_names_only_with_firstrow():
    book = openpyxl.Workbook()
    sheet = book.create_sheet("second")
    for row in (["D", "Y"], [0, 1.5], [1, 2.5]):
        sheet.append(row)
    book.save("a.xlsx")
    do = DoFile()
    do('import excel a, sheet("second") firstrow case(lower)')
    assert do.column("y") == [1.5, 2.5]
    do("import excel using a.xlsx, sheet(second) clear")
    assert do.column("A") == ["D", "0", "1"]


def test_a_log_appears_whole_when_it_is_closed():
    do = DoFile()
    do("display 1\nlog using a, text\ndisplay 2", echo=True)
    assert not Path("a.log").exists()
    do("log close\ndisplay 3", echo=True)
    log = Path("a.log").read_text(encoding="utf-8")
    assert log.startswith(f"{'-' * 79}\n      name:  <unnamed>\n") and log.endswith(f"{'-' * 79}\n")
    assert "\n\n. display 2\n2\n\n. log close\n" in log
    assert "display 1" not in log and "display 3" not in log
    assert do.error("log using a.log").code == 602
    do("quietly log using a.log, append\ndisplay 4\nquietly log close")
    assert Path("a.log").read_text(encoding="utf-8") == log + "4\n"


def test_logs_by_name_and_in_smcl():
    do = DoFile()
    assert do.error("log close").code == 606
    do("log using a, nomsg\nlog using b.log, name(b) nomsg")
    do("* {x}", echo=True)
    assert do.error("log using c").code == 604
    do.session.close()
    assert Path("a.smcl").read_text(encoding="utf-8") == "{smcl}\n{txt}. * {c -(}x{c )-}\n"
    assert Path("b.log").read_text(encoding="utf-8") == ". * {x}\n"
