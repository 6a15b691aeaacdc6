"""How a typed varlist is respelled from a file's headings, and the hint for a name that is on another sheet."""

import pytest

from rocstata.data.headings import Headings
from rocstata.data.origin import Origin
from rocstata.errors import StataError
from tests.running import dataset

SPELLINGS = {
    "Age": "age1",
    "AGE": "age2",
    "CRP": "crp",
    "Max": "max",
    "crp max": "crpmax",
    "No. of visits": "visits",
    "Blood group": "blood",
}


@pytest.mark.parametrize(
    ("typed", "respelled"),
    [
        ("AGE Age age", "age2 age1 age"),
        ('"Blood group" "Blood type"', 'blood "Blood type"'),
        ("No. of visits", "visits"),
        ("i.Blood group", "i.blood"),
        ("Age-CRP", "age1-crp"),
        ("CRP*", "CRP*"),
        ("crp max", "crp max"),
    ],
)
@pytest.mark.parametrize("by_import", [False, True])
def test_only_a_whole_and_unambiguous_heading_is_respelled(typed, respelled, by_import):
    assert Headings(SPELLINGS, list(SPELLINGS.values()), by_import).as_names(typed) == respelled


def test_data_without_headings_leave_a_varlist_as_typed():
    assert dataset(x=[1]).without_headings('"x"') == '"x"'


@pytest.mark.parametrize(("typed", "code", "is_hinted"), [("CRP", 111, True), ("a", 111, False)])
def test_another_sheet_is_suggested_only_for_a_name_that_is_not_found(typed, code, is_hinted):
    data = dataset(a1=[1], a2=[2])
    data.origin = Origin(other_sheets={"Labs": frozenset({"crp", "a"})})
    with pytest.raises(StataError) as raised:
        data.variable(typed)
    hint = f'sheet "Labs" has {typed}; add --sheet Labs'
    assert (raised.value.code, raised.value.hint == hint) == (code, is_hinted)
