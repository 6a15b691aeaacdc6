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
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(json.dumps([time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss]))
"""
_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def ours(command, *arguments):
    return [str(Path(sysconfig.get_path("scripts")) / command), *arguments]


def once(call):
    done = subprocess.run(
        [sys.executable, "-c", _MEASURE, *call], capture_output=True, text=True, check=False
    )
    if done.returncode:
        sys.exit(f"{' '.join(call)} failed:\n{done.stderr}")
    seconds, peak = json.loads(done.stdout)
    return Cost(seconds, peak * _BYTES_PER_UNIT / 1e6)


def side_by_side(calls, rounds):
    """The median time and the highest peak of each call. They take turns, so a busy moment slows all alike."""
    costs = zip(*([once(call) for call in calls] for _ in range(rounds)), strict=True)
    return [
        Cost(median(each.seconds for each in runs), max(each.megabytes for each in runs)) for runs in costs
    ]


def print_row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_heading(*titles):
    print()
    print_row(*titles)
    print("|---" * len(titles) + "|")
