"""Run a command beside throwaway PostgreSQL, Redis and S3 servers that listen on loopback only.

python -m scripts.with_services COMMAND...
"""

import json
import os
import pwd
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import boto3
import psycopg
import redis
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError

HOST = "127.0.0.1"
S3_BUCKET, S3_ACCESS_KEY, S3_SECRET_KEY = "quakescreen", "test-access-key", "test-secret-key"
TOOLS = Path(__file__).resolve().parent.parent / ".venv/tools/bin"
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
NOT_UP_YET = (psycopg.OperationalError, redis.ConnectionError, BotoCoreError, ClientError)
START_SECONDS = 120


def program(name: str) -> str:
    debian_folders = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    folders = [*debian_folders, os.environ.get("PATH", ""), TOOLS]
    found = shutil.which(name, path=os.pathsep.join(map(str, folders)))
    return found or sys.exit(f"{name} is not installed. bin/test --services installs it.")


def free_ports(count: int) -> list[int]:
    with ExitStack() as held:
        return [held.enter_context(socket.create_server((HOST, 0))).getsockname()[1] for _ in range(count)]


@contextmanager
def server(
    command: list[str], folder: Path, ask: Callable[[], object], stop: int, **options: Any
) -> Iterator[None]:
    """Runs `command`, from the moment `ask` stops raising."""
    log = folder / "log"
    with log.open("wb") as output:
        process = subprocess.Popen(
            command, cwd=folder, stdout=output, stderr=output, start_new_session=True, **options
        )
    try:
        deadline = time.monotonic() + START_SECONDS
        while True:
            with suppress(*NOT_UP_YET):
                ask()
                break
            if process.poll() is not None or time.monotonic() > deadline:
                sys.exit(f"{command[0]} did not start:\n{log.read_text(errors='replace')[-3000:]}")
            time.sleep(0.1)
        yield
    finally:
        process.send_signal(stop)
        try:
            process.wait(10)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


@contextmanager
def postgresql(folder: Path) -> Iterator[str]:
    account: dict[str, Any] = {}
    if os.geteuid() == 0:  # PostgreSQL refuses to run as root
        nobody = pwd.getpwnam("nobody")
        os.chown(folder, nobody.pw_uid, nobody.pw_gid)
        account = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
    locale = "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"
    create = [program("initdb"), "-D", "data", "-U", "quakescreen", "-A", "trust", "-E", "UTF8", "--no-sync"]
    subprocess.run(
        [*create, "--locale", locale], cwd=folder, check=True, stdout=subprocess.DEVNULL, **account
    )
    [port] = free_ports(1)
    url = f"postgresql://quakescreen@{HOST}:{port}/postgres"
    command = [program("postgres"), "-D", "data", "-h", HOST, "-p", str(port), "-k", "", "--fsync=off"]
    with server(command, folder, lambda: psycopg.connect(url).close(), signal.SIGQUIT, **account):
        yield url


@contextmanager
def redis_server(folder: Path) -> Iterator[str]:
    [port] = free_ports(1)
    url = f"redis://{HOST}:{port}/0"
    command = [
        program("redis-server"),
        "--bind",
        HOST,
        "--port",
        str(port),
        "--save",
        "",
        "--databases",
        "64",
    ]
    with server(command, folder, redis.Redis.from_url(url).ping, signal.SIGKILL):
        yield url


@contextmanager
def s3_server(folder: Path) -> Iterator[str]:
    keys = {"accessKey": S3_ACCESS_KEY, "secretKey": S3_SECRET_KEY}
    identity = {"name": "tests", "credentials": [keys], "actions": ["Admin", "Read", "Write", "List"]}
    (folder / "s3.json").write_text(json.dumps({"identities": [identity]}))
    listeners = [
        f"{part}.port{kind}" for part in ("s3", "master", "volume", "filer") for kind in ("", ".grpc")
    ]
    ports = dict(zip(listeners, free_ports(len(listeners)), strict=True))
    flags = ports | {
        "dir": folder,
        "ip": HOST,
        "ip.bind": HOST,
        "master.telemetry": "false",
        "master.volumeSizeLimitMB": 64,
        "volume.max": 64,
        "volume.minFreeSpace": "50MiB",
        "filer.localSocket": folder / "filer.sock",
        "s3.localSocket": folder / "s3.sock",
        "s3.config": folder / "s3.json",
        "s3.port.iceberg": 0,
    }
    endpoint = f"http://{HOST}:{ports['s3.port']}"
    client = boto3.client(
        "s3",
        endpoint_url=endpoint,
        region_name="us-east-1",
        aws_access_key_id=S3_ACCESS_KEY,
        aws_secret_access_key=S3_SECRET_KEY,
        config=Config(retries={"total_max_attempts": 1}, proxies={}),
    )

    def store_a_file() -> None:
        if not client.list_buckets().get("Buckets"):
            client.create_bucket(Bucket=S3_BUCKET)
        client.put_object(Bucket=S3_BUCKET, Key="started", Body=b"started")
        client.delete_object(Bucket=S3_BUCKET, Key="started")

    command = [program("weed"), "server", "-s3", *(f"-{name}={value}" for name, value in flags.items())]
    logs_in_folder = os.environ | {"TMPDIR": str(folder)}
    with server(command, folder, store_a_file, signal.SIGKILL, env=logs_in_folder):
        yield endpoint


def ignore_stop_signals() -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def run_with_services(command: list[str]) -> int:
    for number in STOP_SIGNALS:
        signal.signal(number, lambda received, _frame: sys.exit(128 + received))
    os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
    services = {"DATABASE_URL": postgresql, "REDIS_URL": redis_server, "TEST_S3_ENDPOINT": s3_server}
    with ExitStack() as stack:
        try:
            addresses = {
                "TEST_S3_BUCKET": S3_BUCKET,
                "TEST_S3_ACCESS_KEY": S3_ACCESS_KEY,
                "TEST_S3_SECRET_KEY": S3_SECRET_KEY,
            }
            for variable, start in services.items():
                folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="quakescreen-service-"))
                addresses[variable] = stack.enter_context(start(Path(folder)))
            child = stack.enter_context(subprocess.Popen(command, env=os.environ | addresses))
            stack.callback(child.terminate)
            return child.wait()
        finally:
            ignore_stop_signals()  # a second Ctrl-C must not leave a server behind


if __name__ == "__main__":
    sys.exit(run_with_services(sys.argv[1:]) if sys.argv[1:] else __doc__)
