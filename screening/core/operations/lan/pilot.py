"""What `serve --lan` adds: two ports on the office network, their certificates, and the guide."""

import io
from contextlib import ExitStack
from ipaddress import IPv4Address
from pathlib import Path
from threading import Thread
from typing import Self

import segno
from django.conf import settings

from screening.core.operations.lan.certificates import local_authority, server_certificate
from screening.core.operations.lan.welcome import WelcomeServer, documents
from screening.core.operations.ports import listen

WHITE_ON_BLACK, RESET = "\x1b[97;40m", "\x1b[0m"


class Pilot:
    def __init__(self, address: IPv4Address, https_port: int, welcome_port: int) -> None:
        self.address, self.https_port, self.welcome_port = address, https_port, welcome_port
        self.app_url = f"https://{address}:{https_port}"
        self.welcome_url = f"http://{address}:{welcome_port}/"
        self.folder = settings.DATA_DIR / "lan"

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self.app_listener = stack.enter_context(
                listen(str(self.address), self.https_port, "--https-port")
            )
            listener = stack.enter_context(listen(str(self.address), self.welcome_port, "--welcome-port"))
            self.authority = local_authority(self.folder)
            served = documents(self.authority, self.welcome_url, self.app_url)
            server = WelcomeServer(listener, served, self.app_url)
            Thread(target=server.serve_forever, daemon=True).start()
            stack.callback(server.shutdown)
            self.close = stack.pop_all().close
        return self

    def __exit__(self, *failure: object) -> None:
        self.close()

    def renew(self) -> Path:
        """Gunicorn reads the file for each connection, so a renewal needs no restart."""
        return server_certificate(self.folder, self.authority, self.address)

    def environment(self) -> dict[str, str]:
        """Invitations must lead to the address that phones can reach."""
        hosts = [*settings.ALLOWED_HOSTS, "localhost", "127.0.0.1", str(self.address)]
        return {"QUAKESCREEN_URL": self.app_url, "ALLOWED_HOSTS": ",".join(hosts)}

    def announcement(self) -> str:
        drawing = io.StringIO()
        segno.make_qr(self.welcome_url).terminal(drawing, compact=True)
        return "\n".join(
            [
                # Fixed colours, or a light terminal would show the code inverted.
                *(f"{WHITE_ON_BLACK}{row}{RESET}" for row in drawing.getvalue().splitlines()),
                f"Phones on this network scan the code, or open {self.welcome_url}",
                f"A larger code for this screen: {self.welcome_url}qr",
                f"They then use the app at {self.app_url}/",
                f'The certificate "{self.authority.name}" has this SHA-256 fingerprint:',
                *(f"  {row}" for row in self.authority.fingerprint),
            ]
        )
