"""Synonyms and small commands that no other test is sure to run, so that the watch on `writes` sees them."""

from pathlib import Path

import pandas as pd
import pyreadstat
import pytest

from tests.interpreter.running import DoFile
from tests.running import STUDY


@pytest.mark.parametrize(
    ("synonym", "usual", "rest"),
    [
        ("bs", "bootstrap", " r(area), reps(3) seed(1): roctab d y1"),
        ("char define", "char", " y1[unit] mg\nchar list"),
        ("macro define", "global", ' g "a b"\ndisplay "$g"'),
        ("global g 1\nmacro dir", "global g 1\nmacro list", ""),
        ("scalar s = 1\nscalar dir", "scalar s = 1\nscalar list", ""),
        ("chdir", "cd", " ."),
    ],
)
def test_a_synonym_prints_what_the_usual_name_does(synonym, usual, rest):
    assert DoFile(STUDY)(synonym + rest) == DoFile(STUDY)(usual + rest) != ""


@pytest.mark.parametrize(("short", "full"), [("sc", "twoway scatter"), ("line", "graph twoway line")])
def test_a_plot_may_be_named_without_twoway(short, full):
    first, second = DoFile(STUDY), DoFile(STUDY)
    first(f"{short} y1 y2\ngraph export short.png, width(200)")
    second(f"{full} y1 y2\ngraph export full.png, width(200)")
    assert Path("short.png").read_bytes() == Path("full.png").read_bytes()


@pytest.mark.parametrize(
    ("lines", "printed"),
    [
        ("label drop _all\nlabel define a 1 x\nlabel define b 1 y\nlabel drop a\nlabel dir", "b"),
        ('matrix A = (1)\nmatrix coleq A = first\ndisplay "`: coleq A\'"', "first"),
        ("program f, eclass\nmatrix A = (7)\nereturn matrix A = A\nend\nf\ndisplay el(e(A), 1, 1)", "7"),
        ("program f, sclass\nsreturn local a word\nend\nf\nsreturn list", '"word"'),
        ("postfile handle x using rows\npostutil dir", "handle:"),
        ("set scheme s1mono\ndisplay c(scheme)", "s1mono"),
        ("keep in 1/2\nexpand 2 in 2\nduplicates list id", "2"),
        ("keep in 1/2\nexpand 2 in 2\nduplicates examples id", "3"),
        ("quietly logit d y1\nestimates store only\nestimates stats only", "only"),
    ],
)
def test_a_small_command_prints_what_it_was_given(lines, printed):
    assert printed in DoFile(STUDY)(lines).split()


@pytest.mark.parametrize("version", [5, 8])
def test_a_sas_transport_file_is_imported(version):
    pyreadstat.write_xport(pd.DataFrame({"x": [1.5, 2.5]}), "a.xpt", file_format_version=version)
    do = DoFile()
    do(f"import sasxport{version} a.xpt")
    assert do.column("x") == [1.5, 2.5]
