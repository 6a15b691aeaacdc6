"""Timing a whole process, and reading its peak memory."""

import json
import subprocess
import sys
import sysconfig
from pathlib import Path
from statistics import median
from typing import NamedTuple

# A child's peak memory starts from its parent's, so a small fresh Python does the measuring.
_MEASURE = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
done = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE, text=True)
seconds, used = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps([done.returncode, seconds, used.ru_utime + used.ru_stime, used.ru_maxrss, done.stdout]))
"""
_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024
# A call is repeated this often, unless it has already taken this many seconds.
_ROUNDS, _ENOUGH_SECONDS = 5, 10


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float
    output: str

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def ours(command, *arguments):
    return [str(Path(sysconfig.get_path("scripts")) / command), *map(str, arguments)]


def once(call, status=0):
    done = subprocess.run(
        [sys.executable, "-c", _MEASURE, *call], capture_output=True, text=True, check=False
    )
    if done.returncode:
        sys.exit(f"{' '.join(call)} could not be run:\n{done.stderr}")
    ending, seconds, processor_seconds, peak, output = json.loads(done.stdout)
    if ending != status:
        sys.exit(f"{' '.join(call)} ended with status {ending}:\n{output[-2000:]}{done.stderr}")
    return Cost(seconds, processor_seconds, peak * _BYTES_PER_UNIT / 1e6, output)


def side_by_side(calls, rounds=_ROUNDS, status=0):
    """The median times and the highest peak of each call. They take turns, so a busy moment slows all alike."""
    costs = [[] for _ in calls]
    for _ in range(rounds):
        for call, runs in zip(calls, costs, strict=True):
            if sum(run.seconds for run in runs) < _ENOUGH_SECONDS:
                runs.append(once(call, status))
    columns = (zip(*runs, strict=True) for runs in costs)
    return [
        Cost(median(wall), median(used), max(peaks), outputs[0]) for wall, used, peaks, outputs in columns
    ]


def print_row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_heading(*titles):
    print()
    print_row(*titles)
    print("|---" * len(titles) + "|")
