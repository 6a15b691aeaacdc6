import contextlib
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from rocstata.data.readers import workbook
from tests.interpreter.running import DoFile
from tests.systems import is_wine, skip_if_wine_cannot_read_workbooks
from tests.writes.watch import WritesPlugin

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of reference material, which holds other people's data and so is not in the project."""
    if not (SHARED / "published.toml").exists():
        pytest.skip("the reference folder shared/ is not beside this checkout")
    return SHARED


@pytest.fixture(scope="session")
def logged_data(tmp_path_factory):
    """A folder with the simulated data of Stata's logs, which the do-files of tests/logged_data/ draw anew."""
    folder = tmp_path_factory.mktemp("logged_data")
    with contextlib.chdir(folder):
        for script in sorted((Path(__file__).parent / "logged_data").glob("*.do")):
            DoFile()(script.read_text(encoding="utf-8"))
    return folder


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Commands write graphs and replicates into the working folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ROCSTATA_VERSION", raising=False)


@pytest.fixture(scope="session", autouse=True)
def workbooks_under_wine():
    """Under Wine, a test is skipped when it comes to read a workbook."""
    ask_library = workbook.ask_library

    def ask_or_skip(*arguments):
        skip_if_wine_cannot_read_workbooks()
        return ask_library(*arguments)

    with pytest.MonkeyPatch.context() as monkeypatch:
        if is_wine():
            monkeypatch.setattr(workbook, "ask_library", ask_or_skip)
        yield


def pytest_configure(config):
    config.pluginmanager.register(WritesPlugin())


def pytest_addoption(parser):
    parser.addoption(
        "--update-golden",
        action="store_true",
        help="write missing golden outputs, and rewrite those that are our own output",
    )
