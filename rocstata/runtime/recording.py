"""The results that a session records for its caller, which is the command line, the Python interface or `verify`."""

from collections.abc import Callable
from typing import NamedTuple

from rocstata.results.stored import Analysis, Stored
from rocstata.syntax.calls import Call


class GraphOffer(NamedTuple):
    """What the last analysis would draw, in case --graph asks for it afterwards."""

    call: Call
    subject: Callable[[], object]


class Recording:
    """The analyses and graphs of a run, and the switches that say which of them are wanted."""

    def __init__(self) -> None:
        self.analyses: list[Analysis] = []
        # The shell and Python put their own function here, which keeps only what they will need.
        self.record: Callable[[Analysis], None] = self.analyses.append
        self.collects_tables = False  # under --table, descriptive commands record theirs too
        self.results_read: list[Stored] | None = None  # verify gathers here each r() or e() that is read
        self.draws_graphs = True  # false when a log is rerun, since graphs are not compared
        self.used_survey_design = (
            False  # set by `svy:`, so that `bootstrap` can refuse to draw a survey's rows
        )
        self.graph_offer: GraphOffer | None = None
