"""`clear`."""

from rocstata.commands.files.grammar.data_files import CLEARABLE
from rocstata.data.dataset import Dataset
from rocstata.errors import StataError
from rocstata.results.stored import Stored
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call

_SPELLINGS = {"*": "all", "program": "programs", "frame": "frames", "rngstreams": "rngstream"}


def run(call: Call, context: Context) -> None:
    """Clear the data, or whatever the line names.

    `clear mata`, `ado`, `rngstream`, `collect` and `python` do nothing, since a session holds none of those.
    """
    what = _SPELLINGS.get(call.body, call.body)
    if what and what not in CLEARABLE:
        raise StataError(f"{call.body} not allowed", 101, f"write {call.grammar.usage[0]}")
    if what in ("", "all", "frames"):
        context.data, context.data_file = Dataset(), None
    if what in ("all", "results"):
        context.r, context.e, context.fit = Stored(), Stored(), None
        context.named.fits.clear()
        context.named.s_macros.clear()
        context.data.estimation_sample = None
    if what in ("all", "matrix"):
        context.named.matrices.clear()
    if what in ("all", "programs"):
        context.named.programs.clear()
    if what == "all":
        context.named.scalars.clear()
        context.named.timers.clear()
        context.graphs.drop(["*"])
        if context.files.postings:
            context.interpreter.run_line("postutil clear")
