"""A key that may not list the bucket. The server is a stand-in that answers as Amazon documents."""

from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from django.core.files.base import ContentFile

from config.s3 import BucketStorage
from config.storage import StorageUnavailable


class Bucket(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def answer(self):
        files, allowed = self.server.files, self.server.allowed
        sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        status, content = 403, b""
        if self.command == "PUT" and "PutObject" in allowed:
            status, files[self.path] = 200, sent
        elif self.command == "DELETE" and "DeleteObject" in allowed:
            status, _ = 204, files.pop(self.path, None)
        elif self.command in ("GET", "HEAD") and "GetObject" in allowed and self.path in files:
            status, content = 200, files[self.path]
        self.send_response_only(status)
        self.send_header("Content-Length", str(len(content)))
        self.send_header("ETag", '"any"')
        self.end_headers()
        self.wfile.write(content if self.command == "GET" else b"")

    do_GET = do_HEAD = do_PUT = do_DELETE = answer


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Bucket) as started:
        started.files, started.allowed = {}, {"GetObject", "PutObject", "DeleteObject"}
        Thread(target=started.serve_forever, args=[0.05], daemon=True).start()
        yield started
        started.shutdown()


@pytest.fixture
def storage(server):
    address = f"http://127.0.0.1:{server.server_port}"
    keys = {"access_key": "access", "secret_key": "secret", "region_name": "us-east-1"}
    return BucketStorage(bucket_name="photos", endpoint_url=address, **keys)


def test_the_three_documented_permissions_are_enough(storage):
    names = [storage.save("same.txt", ContentFile(content)) for content in (b"first", b"second")]
    assert [storage.open(name).read() for name in names] == [b"first", b"second"]
    storage.delete(names[0])
    assert not storage.exists(names[0])
    with pytest.raises(FileNotFoundError):
        storage.open(names[0])


def test_a_key_that_may_not_read_is_an_outage_and_no_lost_file(storage, server):
    name = storage.save("photo.jpg", ContentFile(b"first"))
    server.allowed.remove("GetObject")
    with pytest.raises(StorageUnavailable):
        storage.open(name)
    with pytest.raises(StorageUnavailable):
        storage.save(name, ContentFile(b"second"))
    assert server.files["/photos/photo.jpg"] == b"first"
