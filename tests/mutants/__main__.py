"""Draw a seeded sample of mutants, run the tests on each, and list those that survive."""

import argparse
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import SimpleQueue

from tests.mutants.sample import draw_mutants
from tests.mutants.suite import RecordedSuite, record_suite
from tests.mutants.trial import copy_checkout, try_mutant

parser = argparse.ArgumentParser(prog="python -m tests.mutants", description=__doc__)
parser.add_argument("folders", nargs="*", default=["rocstata/core", "rocstata/data", "rocstata/commands"])
parser.add_argument("--seed", type=int, default=1)
parser.add_argument("--count", type=int, default=150)
parser.add_argument("--seconds", type=int, default=60, help="processor time for the tests of one mutant")
parser.add_argument("--jobs", type=int, default=os.cpu_count())
parser.add_argument(
    "--record", type=Path, help="a folder that keeps the lines of each test, for later runs on the same code"
)
arguments = parser.parse_args()

paths = sorted(path for folder in arguments.folders for path in Path(folder).rglob("*.py"))
mutants = draw_mutants(paths, arguments.count, arguments.seed)
with tempfile.TemporaryDirectory() as scratch:
    checkouts = [copy_checkout(Path(scratch, f"copy{number}")) for number in range(arguments.jobs)]
    record = (arguments.record or Path(scratch, "record")).resolve()
    if not record.exists():
        record_suite(checkouts[0], record, arguments.jobs)
    suite, free = RecordedSuite(record), SimpleQueue()
    for checkout in checkouts:
        free.put(checkout)

    def is_caught(mutant):
        checkout = free.get()
        try:
            caught, ending = try_mutant(mutant, suite.batches_for(mutant), checkout, arguments.seconds)
        finally:
            free.put(checkout)
        change = "" if caught else f"\n{mutant.change}"
        print(f"{mutant.path}:{mutant.line} {ending}{change}", flush=True)
        return caught

    with ThreadPoolExecutor(arguments.jobs) as pool:
        count = sum(pool.map(is_caught, mutants))
print(f"{count} of {len(mutants)} mutants caught ({count / len(mutants):.0%}), with seed {arguments.seed}")
