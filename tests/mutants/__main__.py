"""Draw a seeded sample of mutants, run the tests on each, and list those that survive."""

import argparse
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import SimpleQueue

from tests.mutants.sample import draw_mutants
from tests.mutants.trial import copy_checkout, is_caught, record_coverage, tests_for

parser = argparse.ArgumentParser(prog="python -m tests.mutants", description=__doc__)
parser.add_argument("folders", nargs="*", default=["rocstata/core", "rocstata/data", "rocstata/commands"])
parser.add_argument("--seed", type=int, default=1)
parser.add_argument("--count", type=int, default=150)
parser.add_argument("--seconds", type=int, default=120, help="how long the tests of one mutant may take")
parser.add_argument("--jobs", type=int, default=os.cpu_count())
parser.add_argument(
    "--coverage", type=Path, help="keep the lines of each test here, for runs on the same source"
)
arguments = parser.parse_args()

paths = sorted(path for folder in arguments.folders for path in Path(folder).rglob("*.py"))
mutants = draw_mutants(paths, arguments.count, arguments.seed)
with tempfile.TemporaryDirectory() as scratch:
    checkouts = [copy_checkout(Path(scratch, f"copy{number}")) for number in range(arguments.jobs)]
    coverage = (arguments.coverage or Path(scratch, "coverage")).resolve()
    if not coverage.exists():
        record_coverage(checkouts[0], coverage)
    free = SimpleQueue()
    for checkout in checkouts:
        free.put(checkout)

    def tried(mutant):
        checkout = free.get()
        try:
            caught = is_caught(mutant, tests_for(mutant, coverage), checkout, arguments.seconds)
        finally:
            free.put(checkout)
        if not caught:
            print(f"survived: {mutant.path}:{mutant.line}\n{mutant.change}", flush=True)
        return caught

    with ThreadPoolExecutor(arguments.jobs) as pool:
        count = sum(pool.map(tried, mutants))
print(f"{count} of {len(mutants)} mutants caught ({count / len(mutants):.0%}), with seed {arguments.seed}")
