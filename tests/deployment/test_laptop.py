"""`serve --lan` on loopback, with slow phones and a careless operator."""

import re
from http.client import HTTPConnection

import pytest

from tests.deployment.slow_phones import check_chunked_requests_are_read, check_slow_uploads_hold_up_nobody
from tests.deployment.visitor import Visitor
from tests.processes import free_port
from tests.screening.accounts.filling import account
from tests.serving import Laptop


# One test, so that parallel runs start one server.
@pytest.mark.slow
def test_a_pilots_day(tmp_path):
    laptop, https = Laptop(tmp_path), free_port()
    authority, backup = laptop.data / "lan/authority.pem", tmp_path / "backup.tar"
    with laptop.serving(
        "--lan", "--address=127.0.0.1", f"--https-port={https}", f"--welcome-port={free_port()}"
    ):
        admin = Visitor(f"https://127.0.0.1:{https}", authority)
        link = re.search(r"/accounts/setup/\S+", laptop.log.read_text())[0]
        admin.open(link)
        admin.post(link, account(organisation="Test municipality"))
        laptop.manage("backup", backup)

        check_slow_uploads_hold_up_nobody(admin, authority)
        check_chunked_requests_are_read(admin)
        check_a_huge_request_is_refused_before_it_is_sent(laptop)

        laptop.environment["PORT"] = str(free_port())
        assert f"is serving the data in {laptop.data}" in laptop.manage("serve", check=False).stderr
        assert f"{laptop.data} is in use" in laptop.manage("restore", backup, "--replace", check=False).stderr
        assert b"C3" in admin.open("/api/v1/buildings/").body
        assert "Traceback" not in laptop.log.read_text()
    assert "Restored" in laptop.manage("restore", backup, "--replace").stdout


def check_a_huge_request_is_refused_before_it_is_sent(laptop):
    connection = HTTPConnection("127.0.0.1", laptop.port, timeout=60)
    connection.request("POST", "/api/v1/bridges/", b"", {"Content-Length": str(2**30)})
    reply = connection.getresponse()
    assert (reply.status, b"at most 256 MiB" in reply.read()) == (413, True)
    connection.close()
