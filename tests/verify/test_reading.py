"""Logs as Stata writes them: encodings, wrapping, SMCL, blocks and do-files."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rocstata.errors import StataError
from rocstata.verify.findings import Standard
from rocstata.verify.release import likely_releases
from rocstata.verify.report import report_lines
from rocstata.verify.smcl import plain_lines
from tests.verify.logs import log_of, passes, verdicts, verified

RULE = "-" * 79
STAMP = "      name:  <unnamed>\n       log:  C:\\work\\a.log\n  log type:  text\n {} on:   3 May 2024, 10:11:12\n"
HEADER, FOOTER = f"{RULE}\n{STAMP.format('opened')}\n", f"{STAMP.format('closed')}{RULE}\n"
# Hanley and McNeil's ratings, with the figures of Stata's manual.
HANLEY_SMCL = """\
{smcl}
{com}{sf}{ul off}{txt}{.-}
      name:  {res}<unnamed>
       {txt}log:  {res}/data/a.smcl
  {txt}log type:  {res}smcl
 {txt}opened on:  {res} 3 May 2016, 10:11:12
{txt}
{com}. import delimited hanley.csv
{res}{text}(3 vars, 10 obs)

{com}. foreach v in rating {c -(}
{txt}  2{com}.   roctab disease `v' [fw=pop]
{txt}  3{com}. {c )-}

{txt}{col 23}ROC{col 46}{hline 1}Asymptotic Normal{hline 2}
{col 12}Obs{col 22}Area{col 31}Std. Err.{col 46}[95% Conf. Interval]
{space 5}{hline 60}
{res}{ralign 14:109}{...}
     0.8932       0.0307        0.83295     0.95339
{txt}
{com}. log close
      {txt}name:  {res}<unnamed>
       {txt}log:  {res}/data/a.smcl
  {txt}log type:  {res}smcl
 {txt}closed on:  {res} 3 May 2016, 10:11:13
{txt}{.-}
{smcl}
{txt}{sf}{ul off}"""


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "utf-16"])
def test_any_encoding_and_line_end(encoding, ending):
    log = log_of('display "âge " strlen("ab")\nroctab d y1').replace("\n", ending)
    assert verdicts(log.encode(encoding)) == ["identical", "identical"]


def test_a_stray_byte_in_utf8_spoils_no_other_letter():
    log = log_of('display strlen("âgé")').encode() + b". * caf\xe9\n"
    assert verdicts(log) == ["identical"]


def test_against_stata_smcl_with_a_loop():
    assert verdicts(HANLEY_SMCL) == ["identical", "no_result"]
    assert verdicts(HANLEY_SMCL.replace("0.0307", "0.0407")) == ["different", "no_result"]
    assert not passes(HANLEY_SMCL.replace("10 obs", "11 obs"))


@pytest.mark.parametrize(
    ("smcl", "text"),
    [
        ("{txt}a{col 5}{res}b", "a   b"),
        ("{hline 3}{c TT}{c +}{c |}{c -(}{char 65}", "----+|{A"),
        ("{lalign 4:{bf:a}}{center 5:b}{dup 2:c}", "a     b  cc"),
        ('{search r(111), local:r(111);}{help logit}{browse "a:b":c}', "r(111);logitc"),
        ("{p 0 4 2}\nnote: {bf:x}\nomitted{p_end}", "note: x omitted"),
        ("{p}(note: {txt} file  a \n not found){p_end}", "(note: file a not found)"),
        ("a{* a comment}{...}\nb", "ab"),
        ("{unknown 1} {open", "{unknown 1} {open"),
    ],
)
def test_smcl_directives(smcl, text):
    assert "\n".join(line for _, line in plain_lines(smcl.split("\n"))) == text


@pytest.mark.parametrize("linesize", [40, 79, 80, 120])
@pytest.mark.parametrize("trimmed", [False, True])
def test_wrapped_commands_are_joined_wherever_the_cut_falls(linesize, trimmed):
    condition = " & ".join(f"age != {number}" for number in range(40, 60))
    log = log_of("\n".join(f"count {' ' * shift}if {condition}" for shift in range(12)), linesize=linesize)
    if trimmed:
        log = "\n".join(line.rstrip() for line in log.split("\n"))
    assert verdicts(log) == ["identical"] * 12


def test_wrapped_output_is_joined():
    log = f'. use study\n\n. di _dup(78) "-" 123456\n{"-" * 78}1\n> 23456\n'
    assert verdicts(log) == ["identical"]


def test_comments_continuations_and_semicolons():
    log = log_of(
        "* a comment\n\nroctab d /// why\n y1, /*\n*/ hanley\n#delimit ;\nroctab d\ny2;\n"
        "forvalues i = 1/2 {;\ndisplay\n`i';\n};\n#delimit cr\ndisplay 1 // one"
    )
    assert verdicts(log) == ["identical"] * 4


def test_loops_branches_and_input():
    log = log_of(
        "foreach v in y1 y2 {\n\n  * each\n  forvalues m = 0/1 {\n    roctab d `v' if male == `m'\n  }\n}\n"
        "if r(area) > 2 {\n  foreach v in a {\n  display 1\n  }\n}\nelse {\n  list d in 1/2, clean\n}\n"
        "clear\ninput d y\n0 1\n1 2\n0 3\n1 4\nend\nroctab d y"
    )
    assert verdicts(log) == ["identical", "no_result", "identical", "no_result", "no_result", "identical"]


def test_a_displayed_missing_value_is_output_and_a_trimmed_prompt_is_not():
    assert verdicts(". use study\n\n.\n. display 1/0\n.\n\n.\n. display 1\n1\n\n.") == ["identical"] * 2


def test_headers_footers_and_echoed_do_files():
    first, second = log_of("roctab d y1"), log_of("roctab d y2")
    log = f"{HEADER}. do first.do\n\n{first}. \nend of do-file\n\n{HEADER}{second}. log close\n{FOOTER}"
    assert verdicts(log) == ["no_result", "identical", "no_result", "identical", "no_result"]
    assert passes(log_of("logit d y1") + HEADER + second, strict=True)


@pytest.mark.parametrize("version", [13, 14, 16, 17, 19])
def test_the_release_is_told_from_the_wording(version):
    log = log_of("logistic d y1, log\nrocreg d y1, breps(20) bseed(1)", version=version)
    assert verified(log).release == version
    assert passes(log, strict=True)


@pytest.mark.parametrize("version", [13, 14])
def test_the_generator_is_told_from_the_numbers_where_wording_cannot(version):
    log = log_of("set seed 1\ngenerate u = runiform()\nroctab d u", version=version)
    assert likely_releases(log)[0] == 14
    assert verified(log).release == version
    assert passes(log)
    as_other = verified(log, release=27 - version)
    assert as_other.basis == ("as told, and assuming set rng kiss32" if version == 13 else "as told")
    assert passes(log, release=27 - version) == (version == 13)


def test_the_rocreg_of_2009_is_recognized():
    log = log_of("rocreg d y1, nsamp(20)", version=10)
    assert verified(log).release == 10
    assert passes(log, strict=True)


@pytest.mark.parametrize(
    ("text", "release"),
    [
        ("___/   /   /___/   /   /___/   15.1   Copyright", 15),
        (" /__    /   ____/   /   ____/      17.0", 17),
        (" opened on:   3 May 2014, 10:11:12", 13),
        (". version 16\nStd. Err.", 16),
        ("", 19),
    ],
)
def test_other_signs_of_the_release(text, release):
    assert likely_releases(text)[0] == release


PIECES = [
    *(
        ". ",
        "> ",
        "\n",
        "\n",
        "\n. ",
        "\n\n. ",
        "\n  2. ",
        "\r",
        " ",
        "{",
        "}",
        " {\n",
        '"',
        "`",
        "'",
        ";",
        ",",
        "(",
    ),
    *(
        "///",
        "/*",
        "*",
        "#delimit ;",
        "{smcl}",
        "{com}",
        "{col 9}",
        "{p}",
        "{...}",
        "{dup 9:",
        "é",
        "\0",
        "\x1b",
    ),
    *(
        "use study",
        "roctab d y1",
        "display ",
        "return list",
        "quietly ",
        "capture ",
        "input a",
        "end",
        "do a",
    ),
    *(
        "foreach v in a b",
        "if 1",
        "else",
        "log close",
        "save a",
        "egen ",
        "sort d",
        "set seed ",
        "clear",
        "matrix list ",
    ),
    *(
        "r(111);",
        "r(1);",
        "end of do-file",
        "1",
        ".5",
        "1e+999",
        "-",
        "r(N) =  ",
        " opened on:  ",
        "   name:  ",
    ),
]


def ends_in_a_report_or_a_stata_error(content):
    with contextlib.suppress(StataError):
        lines = list(report_lines("a.log", verified(content), Standard()))
        assert lines[-1].startswith(("PASSED", "FAILED", "NOTHING CHECKED"))


@given(st.lists(st.sampled_from(PIECES), max_size=40))
def test_fuzzed_logs_end_in_a_report_or_a_stata_error(pieces):
    ends_in_a_report_or_a_stata_error(". " + "".join(pieces))


@given(st.binary(max_size=200))
def test_fuzzed_bytes_end_in_a_report_or_a_stata_error(content):
    ends_in_a_report_or_a_stata_error(b". " + content)
