import os
import signal
import socket
import sys
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.processes import running, wait_until


@pytest.mark.services
def test_a_signal_stops_every_server_and_leaves_no_folder(tmp_path):
    log = tmp_path / "log"
    announce = 'echo "$DATABASE_URL $REDIS_URL $TEST_S3_ENDPOINT started"; exec sleep 600'
    command = [sys.executable, "-m", "scripts.with_services", "sh", "-c", announce]
    # Short enough for a socket's path, and open to the account that runs PostgreSQL.
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        Path(name).chmod(0o755)
        with running(
            command, log, env=os.environ | {"TMPDIR": name}, cwd=Path(__file__).parents[1]
        ) as process:
            wait_until(lambda: "started" in log.read_text())
            process.send_signal(signal.SIGTERM)
            assert process.wait(60) == 128 + signal.SIGTERM
        assert list(Path(name).iterdir()) == []
    for address in log.read_text().split()[-4:-1]:
        with pytest.raises(ConnectionRefusedError):
            socket.create_connection(("127.0.0.1", urlsplit(address).port))
