"""A link to the server that can fail. Unlike `set_offline`, it also holds for service workers."""

from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread
from urllib.parse import urlsplit


class Relay(BaseHTTPRequestHandler):
    def relay(self):
        link = self.server
        if link.state == "stalled":
            link.closed.wait()
        if link.state != "up":
            return
        if self.path in link.portal_paths:
            status, headers, body = 200, [("Content-Type", "text/html")], b"<h1>Sign in to the Wi-Fi</h1>"
        else:
            upstream = HTTPConnection(link.upstream)
            sent = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            upstream.request(self.command, self.path, sent, dict(self.headers))
            reply = upstream.getresponse()
            status, headers, body = reply.status, reply.getheaders(), reply.read()
            upstream.close()
        with suppress(ConnectionError):
            self.send_response_only(status)
            for name, value in headers:
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

    do_GET = do_POST = do_PUT = relay


class Link(ThreadingHTTPServer):
    """`state` is "up", "down" or "stalled". A Wi-Fi portal answers for `portal_paths`."""

    request_queue_size = 64

    def __init__(self, site):
        super().__init__(("127.0.0.1", 0), Relay)
        self.upstream, self.url = urlsplit(site).netloc, f"http://localhost:{self.server_port}"
        self.state, self.portal_paths, self.closed = "up", set(), Event()


@contextmanager
def link_to(site):
    with Link(site) as link:
        Thread(target=link.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield link
        finally:
            link.state = "down"
            link.closed.set()
            link.shutdown()
