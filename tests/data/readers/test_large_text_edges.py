"""Awkward rows far down a large text file, which must be read as they are in a small one."""

import pytest

from tests.data.readers.test_large_text import as_large, assert_same_either_way


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("a,b\n1,2\n3,4\n5,6\n", {"rows": (2, 3)}),
        ("a b\n1  2\n3\t4 \n", {"delimiter": " "}),
        ("a b c\n1 2 3\n4  6\n", {"delimiter": " "}),
        ("a§b\n1§2\n3§4\n", {"delimiter": "§"}),
        ("a,b\n1,2\n3,None\n", {}),
        ("a,b\n1,2\n3,9007199254740993\n", {}),
        ("a;b\n1;2\n3;1.234\n", {}),
        ("a,b\n1,2\n,\n3,4\n", {}),
        ("a,b\n1,2\n3,4\n,\n", {}),
        ("a\n1\n\n2\n3\n", {}),
        ("a,b\n1,2\n3,4,5\n", {}),
        ("a,b\n1,2\n3\n4,5,6\n", {}),
        ("a,b\n1,2\n3,4,5\n6\n", {}),
        ('a,b\n1,"x,y"\n3,4,5\n', {}),
        ("a,b\n", {}),
    ],
)
def test_an_awkward_late_row(read, text, options):
    assert_same_either_way(read, text, **options)


@pytest.mark.parametrize("row", ["1", "1,2", "1,2,3,4", '"x,y",2', '"x,y",2,3,4', '1,"x,y",3'])
@pytest.mark.parametrize("good_rows", [0, 200])
def test_rows_of_the_wrong_length(read, row, good_rows):
    assert_same_either_way(read, "a,b,c\n" + "1,2,3\n" * good_rows + f"{row}\n" * 2, header=1, delimiter=",")


def test_an_empty_row_is_passed_over_at_the_seam_of_two_blocks(read):
    for padding in range(2**16 - 6, 2**16 - 1):
        with as_large():
            data = read(f"a,b\n1,{'x' * padding}\n,\n2,y\n", delimiter=",", header=1)
        assert data["a"].values.tolist() == [1, 2]


def test_a_short_summary_under_numbered_rows_is_pointed_out(read):
    with as_large():
        data = read("id,y\n" + "".join(f"{row},2\n" for row in range(30)) + "SD,1\n")
    assert data.origin.footer_start == 30
