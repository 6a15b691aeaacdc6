from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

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


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Commands write graphs and replicates into the working folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ROCSTATA_VERSION", raising=False)


def pytest_addoption(parser):
    parser.addoption(
        "--update-golden",
        action="store_true",
        help="write missing golden outputs, and rewrite those that are our own output",
    )
