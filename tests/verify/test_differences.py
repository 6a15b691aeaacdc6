"""The differences between two long outputs."""

from hypothesis import given
from hypothesis import strategies as st

from rocstata.verify.differences import hunks

LINES = st.lists(st.integers(0, 40).map(str), max_size=30)
PADDING = [f"row {number}" for number in range(120)]


@given(LINES, LINES, LINES, LINES)
def test_the_hunks_turn_one_output_into_the_other(first, second, third, fourth):
    logged, ours = first + PADDING + second, third + PADDING + fourth
    patched = list(logged)
    for kind, start, end, our_start, our_end in reversed(
        [each for hunk in hunks(logged, ours) for each in hunk]
    ):
        if kind != "equal":
            patched[start:end] = ours[our_start:our_end]
    assert patched == ours


def test_a_row_that_one_side_lacks_shifts_no_other():
    ours = [*PADDING[:10], *PADDING[11:100], "other", *PADDING[101:]]
    changes = [each for hunk in hunks(PADDING, ours) for each in hunk if each[0] != "equal"]
    assert changes == [("delete", 10, 11, 10, 10), ("replace", 100, 101, 99, 100)]
