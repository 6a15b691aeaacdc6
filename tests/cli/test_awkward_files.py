"""Awkward files, from the shell command to the printed area."""

from tests.data.readers.dta_builder import build_dta
from tests.running import shell

STATUS = ("b", [0, 0, 0, 0, 1, 1, 1, 1])
MARKER = [1, 2, 3, 5, 4, 6, 7]  # the first seven rows have an area of 11/12


def count_and_area(finished):
    assert finished.status == 0, finished
    return finished.output.splitlines()[-1].split()[:2]


def test_a_condition_on_a_strl(tmp_path):
    columns = {"d": STATUS, "y": ("b", [*MARKER, 0]), "s": ("strL", [b"a"] * 7 + [b"b"])}
    (tmp_path / "a.dta").write_bytes(build_dta(118, ">", columns, {0: b"caf\xe9"}))
    assert count_and_area(shell("roctab", tmp_path / "a", 'd y if s == "a"')) == ["7", "0.9167"]


def test_extended_missing_values_leave_the_sample_but_differ_in_a_condition(tmp_path):
    dot_a, dot_b = 102, 103
    columns = {"d": STATUS, "y": ("b", [*MARKER, dot_a]), "z": ("b", [*MARKER, 0])}
    columns["why"] = ("b", [dot_a] * 7 + [dot_b])
    (tmp_path / "a.dta").write_bytes(build_dta(114, "<", columns))
    for line in ("d y", "d z if why == .a"):
        assert count_and_area(shell("roctab", tmp_path / "a.dta", line)) == ["7", "0.9167"]


def test_float_rounding_and_asdouble():
    text = "d,y\n0,.1\n0,.2\n1,.100000001\n1,.3\n"
    rounded = shell("roctab", "-", "d y", stdin=text)
    assert count_and_area(rounded) == ["4", "0.6250"]
    assert "--asdouble" in rounded.errors
    assert count_and_area(shell("roctab", "-", "d y", "--asdouble", stdin=text)) == ["4", "0.7500"]


def test_a_stray_cell_is_named_in_the_error():
    finished = shell("roctab", "-", "d CA 19-9", stdin="d,CA 19-9\n0,1\n1,<0.5\n")
    assert finished.status == 1
    assert '"<0.5" in row 2' in finished.errors
