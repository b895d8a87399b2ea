import pytest

from screening.core.backups.saving import back_up
from tests.screening.core.backups.stored import photograph


@pytest.fixture(autouse=True)
def own_folders(transactional_db, settings, tmp_path):
    settings.DATA_DIR = tmp_path / "data"
    settings.DATA_DIR.mkdir()
    settings.MEDIA_ROOT = settings.DATA_DIR / "media"


@pytest.fixture
def photo(building):
    return photograph(building.survey)


@pytest.fixture
def archive(photo, tmp_path):
    back_up(tmp_path / "backup.tar")
    return tmp_path / "backup.tar"
