import pytest

from rocstata.data.readers.options import ReadOptions
from rocstata.data.readers.read import read_dataset


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Read bytes or text as a file of the given name. Other keywords are ReadOptions."""
    folder = tmp_path_factory.mktemp("files")

    def read_content(content, name="data.csv", *, wanted=None, kind=None, **options):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_dataset(str(path), ReadOptions(**options), kind=kind, wanted=wanted)

    return read_content
