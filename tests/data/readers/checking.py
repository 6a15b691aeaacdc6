"""What the tests of the readers look at in a Dataset or a refusal."""

import pytest

from rocstata.errors import StataError


def refused(action, *arguments, **keywords):
    """The StataError that the call must raise."""
    with pytest.raises(StataError) as caught:
        action(*arguments, **keywords)
    return caught.value
