"""What the web server needs on the disk before it starts."""

import os
from pathlib import Path

from django.conf import settings

from config.environment import refuse, text


def require_folders() -> None:
    if settings.STATIC_ROOT and not (Path(settings.STATIC_ROOT) / "common/theme.css").is_file():
        refuse("QUAKESCREEN_STATIC", "holds no static files. Fill it with: manage.py collectstatic")
    kept_elsewhere = all(map(text, ("SECRET_KEY", "DATABASE_URL", "REDIS_URL", "S3_BUCKET")))
    if not kept_elsewhere and not (settings.DATA_DIR.is_dir() and os.access(settings.DATA_DIR, os.W_OK)):
        refuse("QUAKESCREEN_DATA", f"is {settings.DATA_DIR}. Name a folder that this user can write to.")
