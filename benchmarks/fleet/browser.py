"""One signed-in browser's requests, as the proxy passes them on. Cheap: it shares the server's cores."""

import asyncio
import gzip
import random
import secrets
from collections import Counter
from dataclasses import dataclass
from typing import Any

from scripts.with_services import HOST

WAIT_SECONDS = 30  # as in field/api.js


@dataclass(frozen=True)
class Reply:
    status: int  # 0 when no whole reply came
    headers: dict[str, str]
    body: bytes


class Browser:
    def __init__(self, port: int, owner: str, session: str) -> None:
        self.port, token = port, secrets.token_hex(16)
        self.cookies = dict([session.split("="), ("csrftoken", token)])
        self.headers = {
            "Host": f"{HOST}:{port}",
            "Origin": f"https://{HOST}:{port}",
            "X-Forwarded-Proto": "https",
            "X-CSRFToken": token,
            "X-Survey-Owner": owner,
            "Accept-Encoding": "gzip",
            "Accept-Language": "th",
        }

    async def ask(self, method: str, path: str, body: bytes = b"", kind: str = "application/json") -> Reply:
        cookies = "; ".join(map("=".join, self.cookies.items()))
        headers = self.headers | {"Cookie": cookies, "Content-Type": kind, "Content-Length": str(len(body))}
        lines = [f"{method} {path} HTTP/1.0", *map(": ".join, headers.items()), "", ""]
        try:
            async with asyncio.timeout(WAIT_SECONDS):
                return await self._exchange("\r\n".join(lines).encode() + body)
        except (OSError, asyncio.IncompleteReadError):
            return Reply(0, {}, b"")

    async def _exchange(self, request: bytes) -> Reply:
        reader, writer = await asyncio.open_connection(HOST, self.port)
        try:
            # With the server down, the kernel may give this end the server's port and join it to itself.
            if writer.get_extra_info("sockname")[1] == self.port:
                writer.transport.abort()
                raise ConnectionRefusedError
            writer.write(request)
            status, *lines = (await reader.readuntil(b"\r\n\r\n")).decode("latin-1").strip().split("\r\n")
            headers = {}
            for name, _, value in (line.partition(":") for line in lines):
                headers[name.lower()] = value = value.strip()
                if name.lower() == "set-cookie":
                    cookie, _, content = value.partition(";")[0].partition("=")
                    self.cookies[cookie] = content
            length = headers.get("content-length")
            body = await (reader.readexactly(int(length)) if length else reader.read())
        finally:
            writer.close()
        zipped = headers.get("content-encoding") == "gzip"
        return Reply(int(status.split()[1]), headers, gzip.decompress(body) if zipped else body)


class LossyBrowser(Browser):
    """One request in 20 is dropped, one loses its reply, and one is in flight twice at once."""

    def __init__(self, port: int, owner: str, session: str) -> None:
        super().__init__(port, owner, session)
        self.mishaps: Counter[str] = Counter()

    async def ask(self, *request: Any) -> Reply:
        [fate] = random.choices(("dropped", "reply lost", "doubled", "whole"), (1, 1, 1, 17))
        self.mishaps[fate] += 1
        copies = {"dropped": 0, "doubled": 2}.get(fate, 1)
        replies = await asyncio.gather(*(Browser.ask(self, *request) for _ in range(copies)))
        # Of two replies the worse counts, so that a refusal of either is seen.
        return (
            max(replies, key=lambda each: each.status) if fate in ("doubled", "whole") else Reply(0, {}, b"")
        )
