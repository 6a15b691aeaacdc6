"""Programs, do-files within do-files, `while`, and what ends with a call frame."""

from pathlib import Path

import pytest

from rocstata import limits
from tests.interpreter.running import DoFile
from tests.running import STUDY, shell


def test_a_program_has_its_own_locals_and_its_arguments():
    text = """local a outer
program define show
    local a inner
    display `"`0'|`1'|`2'|`3'|`a'"'
end
show x "y z"
display "`a'" """
    assert DoFile()(text) == 'x "y z"|x|y z||inner\nouter\n'


def test_a_program_is_echoed_with_numbers_and_runs_without_echo():
    assert (
        DoFile()("program f\ndisplay 1\nend\nf", echo=True)
        == ". program f\n  1. display 1\n  2. end\n\n. f\n1\n\n"
    )


def test_exit_ends_only_the_program():
    assert DoFile()("program f\nforvalues i = 1/2 {\nexit\n}\ndisplay 1\nend\nf\ndisplay 2") == "2\n"


def test_a_program_may_take_the_name_of_a_command_until_it_is_dropped():
    assert (
        DoFile()(
            "capture program drop count\nprogram count\ndisplay 7\nend\ncount\nprogram drop count\ncount"
        )
        == "7\n  0\n"
    )


def test_a_program_that_calls_itself_goes_as_deep_as_in_stata():
    Path("job.do").write_text("program f\nif `1' > 0 {\nquietly f `=`1'-1'\n}\nend\nf 62")
    assert shell("rocstata", "do", "job").status == 0


@pytest.mark.parametrize("ending", ["", "exit", "drop absent"])
def test_what_a_program_preserved_or_made_for_itself_ends_with_it(ending):
    do = DoFile(STUDY)
    names = do.context.data.names
    do(f"""program f
version 13
tempvar v
tempname s
tempfile file
generate `v' = 1
scalar `s' = 1
save `file'
global file `file'
preserve
drop if male
{ending}
end
capture f""")
    assert (do.context.data.names, do.context.data.row_count) == (names, 300)
    assert not do.context.named.scalars
    assert not Path(do.context.named.globals["file"]).exists()
    assert do.context.generators.name == "mt64"


def test_sortpreserve_puts_the_rows_back():
    do = DoFile(STUDY)
    before = do.column("y1")
    do("program f, sortpreserve\nsort y1\ngenerate rank = _n\nend\nf")
    assert do.column("y1") == before
    assert do.column("rank") != list(range(1, 301))


def test_restore_forgets_the_sample_of_an_earlier_fit():
    do = DoFile(STUDY)
    assert do("qui logit d y1 if male\npreserve\nclear\nrestore, preserve\ncount if e(sample)") == "  148\n"
    assert do("qui logit d y1\nrestore\ncount if e(sample)") == "  0\n"


def test_while_reads_its_macros_anew_and_continue_skips_or_breaks():
    text = """local i 0
while `i' < 9 {
    local ++i
    if `i' == 2 continue
    if `i' == 4 continue, break
    display `i'
}"""
    assert DoFile()(text) == "1\n3\n"


def test_25_nested_blocks_run():
    assert DoFile()("if 1 {\n" * 25 + "display 1\n" + "}\n" * 25) == "1\n"


def test_do_has_its_own_frame_run_is_silent_and_include_shares_locals():
    Path("part.do").write_text('local a inner\ndisplay "`1\'"\n')
    do = DoFile()
    assert (
        do("local a outer\ndo part x") == '\n. local a inner\n\n. display "`1\'"\nx\n\n. \nend of do-file\n'
    )
    assert do('run part\ndisplay "`a\'"') == "outer\n"
    assert do('quietly include part.do\ndisplay "`a\'"') == "inner\n"


def test_an_error_names_the_file_that_holds_it_and_nostop_goes_on():
    Path("part.do").write_text("\ndrop absent\nglobal done 1")
    do = DoFile(STUDY)
    assert do.error("do part").hint.startswith("line 2 of part.do")
    do("run part, nostop")
    assert do.context.named.globals["done"] == "1"


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("program f\nf\nend\nf", 1000),
        ("do again", 1000),
        ("include included", 1000),
        ("while 1 {\n}", 198),
        ("program f\nend\nprogram f\nend", 110),
        ("program f\ncount", 612),
        ("program drop f", 111),
        ("program f\ncontinue\nend\nforvalues i = 1/2 {\nf\n}", 199),
        ("preserve\npreserve", 621),
        ("restore", 622),
    ],
)
def test_refusals(text, code, monkeypatch):
    monkeypatch.setattr(limits, "LOOP_TURNS", limits.LOOP_TURNS._replace(most=100))
    Path("again.do").write_text("do again")
    Path("included.do").write_text("include included")
    assert DoFile().error(text).code == code
