import pytest

from rocstata import limits
from rocstata.interpreter.macros import expand_macros
from tests.interpreter.running import DoFile
from tests.running import STUDY


@pytest.fixture
def do():
    do = DoFile(STUDY)
    do("""local a one
local i 2
local a2 two
local list `"x "y z" w"'
global g glob
global g2 nested
quietly count""")
    return do


@pytest.mark.parametrize(
    ("text", "expanded"),
    [
        ("`a' `none'|", "one |"),
        ("`a`i''", "two"),
        ("$g ${g}2 $g2 ${g`i'}", "glob glob2 nested nested"),
        ("5$ $ $1 it's", "5$ $ $1 it's"),
        (r"\$g \`a'", "$g `a'"),
        ('`"`a\'"\' "`a\'"', '`"one"\' "one"'),
        ("`=`i'/3' `=1e6' `=.'", ".6666666666666666 1000000 ."),
        ('`=upper("`a\'")\' `="b"\'', "ONE b"),
        ("`r(N)'|`r(none)'|`e(cmd)'|`c(level)'", "300|||95"),
        ("`i++' `i' `--i'", "2 3 2"),
        ("`: word count `list'' `: word 2 of `list''", "3 y z"),
        (
            "`: variable label y1'|`: value label d'|`: label (d) 1'|`: label status 7'",
            "Marker A|status|case|7",
        ),
        ("`: display %5.2f 2/3'", " 0.67"),
    ],
)
def test_expansion(do, text, expanded):
    assert expand_macros(text, do.context) == expanded


def test_a_delayed_macro_takes_its_value_when_used(do):
    assert do('global late "\\$g!"\nglobal g now\ndisplay "$late"') == "now!\n"


def test_results_of_an_analysis(do):
    assert do('quietly rocreg d y1, nobootstrap\ndisplay "`e(cmd)\'"') == "rocreg\n"
    do("quietly roctab d y1\nassert reldif(`r(area)', r(area)) < 1e-15")


def test_a_single_line_keeps_its_dollar(do):
    do.session.execute('label data "$g"')
    assert do.context.data.label == "$g"


@pytest.mark.parametrize(
    "text",
    [
        "local a x\nforvalues i = 1/100 {\nlocal a `a'`a'\n}",
        "local a \\`a'\ndisplay `a'",
        "display " + "`" * 100 + "a" + "'" * 100,
        "".join(f"global m{i} \\$m{i + 1}\\$m{i + 1}\n" for i in reversed(range(50))) + "display $m0",
        'scalar s = "x"\nforvalues i = 1/100 {\nscalar s = s + s\n}',
    ],
    ids=["doubling", "recursion", "nesting", "delayed doubling", "string doubling"],
)
def test_runaway_text_is_refused(text):
    assert DoFile().error(text).code == 920


def test_the_limit_on_macros_in_a_line_holds_for_the_plainest_too():
    most = limits.MACRO_SUBSTITUTIONS.most
    assert DoFile()("display 1" + "`a'" * most) == "1\n"
    assert "too many macros" in DoFile().error("display 1" + "`a'" * (most + 1)).message
