"""usage: python -m benchmarks [peers] [growth]"""

import compileall
import os
import platform
import sys
import tempfile
from pathlib import Path

import rocstata
from benchmarks import against_peers, growth

PARTS = {"peers": against_peers.run, "growth": growth.run}

if not set(sys.argv[1:]) <= set(PARTS):
    sys.exit(__doc__)
# pip compiles a package that it installs, but not a checkout that it only links to.
compileall.compile_dir(Path(rocstata.__file__).parent, quiet=1)
# Under make -j the commands would keep to one thread.
os.environ.pop("MAKEFLAGS", None)
print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
with tempfile.TemporaryDirectory() as folder:
    for part in sys.argv[1:] or PARTS:
        PARTS[part](Path(folder))
