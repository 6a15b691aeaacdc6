import os
import subprocess
import sys
import sysconfig


def test_every_published_figure_and_logged_table(shared):
    """The reference folder's own check, against the installed commands."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, shared / "check"],
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout
