"""The words that go with a verdict: why a command was not checked, and what may explain a difference."""

from collections.abc import Iterator

from rocstata.errors import StataError
from rocstata.interpreter.omissions import Omission
from rocstata.syntax.statements import LineError
from rocstata.verify import known_faults
from rocstata.verify.comparison import Comparison
from rocstata.verify.entries import UNSEEN
from rocstata.verify.findings import Finding
from rocstata.verify.session import BEFORE, Trace

NO_GRAPHS = "graphs are not compared"
OWN_LAYOUT = "rocstata prints this command in a layout of its own; compare the figures by eye"
FAILED_THERE = "it failed in Stata with r({code}), for a reason that lies in that installation or its files"
MISSING_THERE = "Stata did not find a file or a scheme here, and so did not run all that rocstata would"
OF_UNKNOWN_VARIABLES = "it also reports on variables that are unknown"
FAILED_OTHERWISE = "it failed in Stata with r({code}), and not in that way here"
_MOST_NAMED = 8


def why_not_checked(trace: Trace) -> str:
    omission = (trace.left_out or trace.omissions)[0]
    error = omission.failure if trace.left_out else None
    if omission.command == UNSEEN:
        return f"rocstata cannot follow {omission.cause.command}"
    if not isinstance(error, StataError) or omission.unknown:
        lacks_data = omission.cause == BEFORE and omission.unknown.startswith(("the data", "variable"))
        return f"it depends on {_source(omission)}" + ("; give --data FILE" if lacks_data else "")
    if error.message.endswith("is unrecognized"):
        return error.message.replace("is unrecognized", "is not one that rocstata runs")
    advice = "; put the file beside the log, or give --data FILE" if error.code == 601 else ""
    return f"rocstata stops with: {' '.join(error.message.split())}{advice}"


def notes_on(
    finding: Finding, comparison: Comparison, trace: Trace, error: StataError | None, tied_sort: str
) -> Iterator[str]:
    if trace.left_out:
        yield f"checked in part: {why_not_checked(trace)}"
    elif finding.is_result and not finding.numbers_differ and trace.omissions:
        yield f"it agrees, though it depends on {_source(trace.omissions[0])}"
    if comparison.other_names and not trace.left_out:
        yield "the names of variables or groups differ, or stand in another order"
    if comparison.rounded and not finding.numbers_differ:
        yield "long numbers agree to 1e-7, relative"
    if names := comparison.unmatched:
        more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
        yield f"not checked, since rocstata does not store them: {' '.join(names[:_MOST_NAMED])}{more}"
    if finding.entry.return_code and error is None:
        yield f"Stata stopped with r({finding.entry.return_code}), and rocstata does not"
    if not finding.numbers_differ:
        return
    if isinstance(error, LineError) and error.advice:
        yield error.advice
    if tied_sort:
        yield known_faults.UNSTABLE_SORT.format(sort=tied_sort)
    if known_faults.took_unknown_path(comparison.logged):
        yield known_faults.UNKNOWN_PATH
    elif finding.largest_gap <= known_faults.NOISE_IN_FIT and any(
        map(known_faults.is_noisy_fit, trace.calls)
    ):
        yield known_faults.NOISY_FIT


def _source(omission: Omission) -> str:
    """What a withheld line read, and the line of the log that made it unknown."""
    command, place = omission.cause
    where = f" (line {place.file})" if place and place.file.isdigit() else f" ({place})" if place else ""
    return f"{omission.unknown or '_rc'}, which may come from {command}{where}"
