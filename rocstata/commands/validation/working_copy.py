"""Running Stata commands inside an add-on, as its ado-file does."""

from collections.abc import Iterator
from contextlib import contextmanager

from rocstata.core.arrays import Floats
from rocstata.data.sample import Sample
from rocstata.data.variable import Variable
from rocstata.runtime.context import Context


class WorkingCopy:
    """A copy of the data, on which lines run quietly."""

    def __init__(self, context: Context) -> None:
        self._context = context

    def add(self, values: Floats, sample: Sample) -> str:
        """Put values for the sample's rows into a new variable, which is missing elsewhere, and return its name."""
        name = self._context.temporary_name()
        self._context.data.put(Variable(name, sample.as_column(values, "double"), "double"))
        return name

    def run(self, line: str) -> None:
        interpreter = self._context.interpreter
        with self._context.console.silenced():
            interpreter.run_call(interpreter.parse(line))

    def predicted(self) -> Floats:
        """The last fit's probability for every row of the data, in single precision."""
        name = self._context.temporary_name()
        self.run(f"predict float {name}")
        values: Floats = self._context.data[name].values
        return values


@contextmanager
def working_copy(context: Context) -> Iterator[WorkingCopy]:
    """Let the block run commands on a copy of the data.

    Afterwards the data are as they were, and no note, table or graph is left.

    As in Stata, the last fit remains in e(), and the random-number generator has moved on.
    """
    data, recording, console = context.data, context.recording, context.console
    before = recording.record, recording.draws_graphs, recording.collects_tables, console.note_sink
    recording.record, console.note_sink = (lambda analysis: None), (lambda note: None)
    recording.draws_graphs = recording.collects_tables = False
    context.data, earlier = data.copy(), context.known("e")
    try:
        yield WorkingCopy(context)
    finally:
        if context.known("e") is not earlier:
            data.estimation_sample = context.data.estimation_sample
        context.data = data
        recording.record, recording.draws_graphs, recording.collects_tables, console.note_sink = before
