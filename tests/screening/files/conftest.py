import pytest

from tests.screening.files.files import Read


@pytest.fixture
def read(tmp_path):
    def written_and_read(content, written_as="utf-8", **mapping):
        path = tmp_path / "inventory"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(written_as))
        return Read(path, **mapping)

    return written_and_read
