"""Read settings from the environment. A bad one stops the program with its name and the cure.

Messages never repeat a URL or a key, which may hold a password.
"""

import os
import re
import sys
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import SplitResult, urlsplit

import dj_database_url

from config.content_policy import tile_sources

# gunicorn gives up on this exit status; on any other it restarts the worker for ever.
CANNOT_BOOT = 3
MAKE_A_KEY = 'Make one with: python3 -c "import secrets; print(secrets.token_urlsafe(50))"'
ESCAPING = "Percent-encode any of / ? # @ [ ] in the password."
SQLITE_OPTIONS = {
    # Writers queue for the lock when they begin; a deferred upgrade would fail without waiting.
    "transaction_mode": "IMMEDIATE",
    "timeout": 30,
    # A commit is on the disk before a phone hears of it. macOS flushes the drive only with fullfsync.
    "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON",
}
# Opening a connection costs more than storing a survey. The check replaces one that a restart has broken.
KEPT_OPEN = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


def refuse(name: str, problem: str) -> NoReturn:
    print(f"quakescreen cannot start: {name} {problem}", file=sys.stderr)
    raise SystemExit(CANNOT_BOOT)


def text(name: str, default: str = "") -> str:
    """An empty variable counts as unset, since Compose passes unset ones that way."""
    return os.environ.get(name, "").strip() or default


def flag(name: str, default: bool = False) -> bool:
    value = text(name, str(int(default)))
    if value not in ("0", "1"):
        refuse(name, f"is {value!r}. Set it to 1 for on or 0 for off.")
    return value == "1"


def port(name: str, default: int) -> int:
    value = text(name, str(default))
    if not re.fullmatch("[0-9]{1,5}", value) or not 0 < int(value) < 65536:
        refuse(name, f"is {value!r}. Set it to a port from 1 to 65535, such as {default}.")
    return int(value)


def count(name: str, default: int) -> int:
    value = text(name, str(default))
    if not re.fullmatch("[0-9]{1,9}", value):
        refuse(name, f"is {value!r}. Set it to a whole number, such as {default}.")
    return int(value)


def _url(name: str, schemes: tuple[str, ...], cure: str) -> SplitResult:
    try:
        url = urlsplit(text(name))
        usable = url.scheme in schemes and url.hostname and url.port != 0 and not url.fragment
    except ValueError:
        usable = False
    if not usable or re.search(r"\s", text(name)):
        refuse(name, f"is not a usable address. {cure}")
    return url


def public_url(production: bool, local_port: int) -> str:
    """As a browser writes its Origin header: lower-case ASCII, and no default port."""
    name, cure = "QUAKESCREEN_URL", "Write it like https://quake.example.org, with no path."
    if production and not text(name).lower().startswith("https://"):
        refuse(name, f"must be an https address in production. {cure}")
    if not text(name):
        return f"http://localhost:{local_port}"
    url = _url(name, ("http", "https"), cure)
    if url.path.strip("/") or url.query or "@" in url.netloc:
        refuse(name, f"holds more than a host and a port. {cure}")
    if not url.netloc.isascii():
        refuse(name, "has letters outside ASCII. Write the domain in its xn-- form.")
    default_port = ":443" if url.scheme == "https" else ":80"
    return f"{url.scheme}://{url.netloc.lower().removesuffix(default_port)}"


def allowed_hosts(address: str, production: bool) -> list[str]:
    listed = text("ALLOWED_HOSTS", "" if production else "localhost,127.0.0.1,[::1]")
    hosts = [host.strip() for host in listed.split(",") if host.strip()]
    if any(re.search(r"[/\s]|:\d+$", host) for host in hosts):
        refuse("ALLOWED_HOSTS", "takes names with no scheme or port, like a.example.org,b.example.org.")
    return list(dict.fromkeys([*hosts, re.sub(r":\d*$", "", urlsplit(address).netloc)]))


def secret_key(production: bool) -> str:
    key = text("SECRET_KEY")
    if production and not key:
        refuse("SECRET_KEY", f"is needed in production. {MAKE_A_KEY}")
    # The limits of Django's own deployment check.
    if production and (len(key) < 50 or len(set(key)) < 5 or key.startswith("django-insecure-")):
        refuse("SECRET_KEY", f"is too weak: it needs 50 or more random characters. {MAKE_A_KEY}")
    return key


def database(data_dir: Path) -> dict[str, Any]:
    name = "DATABASE_URL"
    cure = f"Write it like postgresql://USER:PASSWORD@HOST:5432/DATABASE. {ESCAPING}"
    sqlite = {"ENGINE": "django.db.backends.sqlite3", "OPTIONS": dict(SQLITE_OPTIONS), **KEPT_OPEN}
    if not text(name):
        return sqlite | {"NAME": data_dir / "quakescreen.sqlite3"}
    if text(name).startswith("sqlite:"):
        if not re.match("sqlite:////[^/]", text(name)):
            refuse(name, "needs a file's full path, like sqlite:////srv/quakescreen.sqlite3.")
        return sqlite | {"NAME": Path(dj_database_url.parse(text(name))["NAME"])}
    if not _url(name, ("postgres", "postgresql"), cure).path.strip("/"):
        refuse(name, f"names no database. {cure}")
    parsed: dict[str, Any] = dict(dj_database_url.parse(text(name)))
    return parsed | KEPT_OPEN | {"OPTIONS": {"connect_timeout": 5} | parsed.get("OPTIONS", {})}


def redis_url() -> str:
    name, cure = "REDIS_URL", f"Write it like redis://:PASSWORD@HOST:6379/0. {ESCAPING}"
    if text(name) and not re.fullmatch("/?[0-9]*", _url(name, ("redis", "rediss"), cure).path):
        refuse(name, f"must end in a database number. {cure}")
    return text(name)


def tile_url() -> str:
    name = "QUAKESCREEN_TILE_URL"
    try:
        tile_sources(text(name))
    except ValueError:
        refuse(name, "is not a usable address. Write it like https://tiles.example.org/{z}/{x}/{y}.png.")
    return text(name)


def metrics_token() -> str:
    name = "QUAKESCREEN_METRICS_TOKEN"
    if text(name) and not re.fullmatch("[!-~]{20,}", text(name)):
        refuse(name, f"needs 20 or more ASCII characters, with no spaces. {MAKE_A_KEY}")
    return text(name)


def file_storage() -> dict[str, Any]:
    needed = ("S3_BUCKET", "S3_ACCESS_KEY", "S3_SECRET_KEY")
    if not any(text(name) for name in (*needed, "S3_ENDPOINT", "S3_REGION")):
        return {"BACKEND": "config.storage.FolderStorage"}
    if missing := [name for name in needed if not text(name)]:
        refuse(
            ", ".join(missing), "must be set too. To keep files in the data folder, unset every S3_ setting."
        )
    if not re.fullmatch(r"[A-Za-z0-9._-]{3,255}", text("S3_BUCKET")):
        refuse("S3_BUCKET", "takes the bucket's name alone, like quakescreen-photos.")
    if not re.fullmatch(r"[A-Za-z0-9-]*", text("S3_REGION")):
        refuse("S3_REGION", "takes a region's code, like ap-southeast-7.")
    if text("S3_ENDPOINT"):
        _url("S3_ENDPOINT", ("http", "https"), "Write it like https://s3.example.org.")
    return {
        "BACKEND": "config.s3.BucketStorage",
        "OPTIONS": {
            "bucket_name": text("S3_BUCKET"),
            "access_key": text("S3_ACCESS_KEY"),
            "secret_key": text("S3_SECRET_KEY"),
            "endpoint_url": text("S3_ENDPOINT") or None,
            "region_name": text("S3_REGION", "us-east-1"),
        },
    }
