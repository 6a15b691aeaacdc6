"""Running do-file text in a test."""

import pytest

from rocstata.data.dataset import Dataset
from rocstata.data.missing import MISSING
from rocstata.errors import StataError
from tests.running import Lab


class DoFile(Lab):
    """Calling it with do-file text returns what that prints."""

    def __init__(self, data=None, **settings):
        super().__init__(Dataset() if data is None else data, **settings)

    def __call__(self, text, echo=False):
        self.printed.clear()
        self.session.run_text(text, echo=echo)
        return "".join(self.printed)

    def error(self, text):
        with pytest.raises(StataError) as raised:
            self(text)
        return raised.value

    def column(self, name):
        """The values, with None for `.`."""
        return [None if value == MISSING else value for value in self.context.data[name].values.tolist()]
