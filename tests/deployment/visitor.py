"""A browser's part over real HTTPS: it checks the certificate and keeps cookies."""

import ssl
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, HTTPSHandler, ProxyHandler, Request, build_opener


class Visitor:
    def __init__(self, url, root_certificate):
        self.url = url
        self.cookies = CookieJar()
        trust = HTTPSHandler(context=ssl.create_default_context(cafile=root_certificate))
        self.opener = build_opener(ProxyHandler({}), trust, HTTPCookieProcessor(self.cookies))

    def open(self, path, body=None, method=None, headers=None):
        token = next((cookie.value for cookie in self.cookies if cookie.name == "csrftoken"), "")
        sent = {"Origin": self.url, "X-CSRFToken": token} | (headers or {})
        try:
            response = self.opener.open(
                Request(urljoin(self.url, path), body, sent, method=method), timeout=60
            )
        except HTTPError as refusal:
            response = refusal
        with response:
            response.body = response.read()
        return response

    def post(self, path, fields):
        return self.open(path, urlencode(fields).encode())

    def put(self, path, body, content_type):
        return self.open(path, body, "PUT", {"Content-Type": content_type})
