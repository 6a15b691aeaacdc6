"""Run the benchmarks that are named, or all of them. A name is that of a group or of one job."""

import compileall
import contextlib
import os
import platform
import sys
import tempfile
from pathlib import Path

import rocstata
from benchmarks import against_peers, growth, multilevel, reports, script_growth, survival, validation
from benchmarks.timing import print_heading, print_row

# Each group has the heading of its table, and for each job a function that returns the rest of its row.
GROUPS = {
    "peers": (
        against_peers.HEADING,
        against_peers.JOBS | multilevel.PEER_JOBS | survival.JOBS | validation.JOBS,
    ),
    "growth": (script_growth.HEADING, script_growth.JOBS),
    "rocreg": (growth.HEADING, growth.JOBS),
    "multilevel": (multilevel.HEADING, multilevel.JOBS),
    "reports": (reports.HEADING, reports.JOBS),
    "large": (
        ("cost",),
        growth.LARGE_JOBS
        | multilevel.LARGE_JOBS
        | reports.LARGE_JOBS
        | survival.LARGE_JOBS
        | validation.LARGE_JOBS,
    ),
}

chosen = set(sys.argv[1:]) or set(GROUPS)
if chosen.difference(GROUPS, *(jobs for _, jobs in GROUPS.values())):
    names = "".join(f"\n  {group}: {' '.join(jobs)}" for group, (_, jobs) in GROUPS.items())
    sys.exit(f"usage: python -m benchmarks [NAME...]\n{__doc__}{names}")
# pip compiles a package that it installs, but not a checkout that it only links to.
compileall.compile_dir(Path(rocstata.__file__).parent, quiet=1)
# Under make -j the commands would keep to one thread.
os.environ.pop("MAKEFLAGS", None)
print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
    for group, (heading, jobs) in GROUPS.items():
        if wanted := [name for name in jobs if chosen & {group, name}]:
            print_heading(group, *heading)
            for name in wanted:
                print_row(name, *jobs[name]())
            print(f"\nload average {os.getloadavg()[0]:.1f}")
