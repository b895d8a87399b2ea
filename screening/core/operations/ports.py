"""Take a port, or say plainly why not."""

import errno
import socket

from django.core.management.base import CommandError


def listen(address: str, port: int, option: str) -> socket.socket:
    """`option` names the setting that chooses this port."""
    if not 0 < port < 65536:
        raise CommandError(f"{option} must be from 1 to 65535, not {port}.")
    try:
        return socket.create_server((address, port))
    except OSError as error:
        reasons = {
            errno.EADDRINUSE: f"Port {port} is already in use, perhaps by another quakescreen. "
            f"Stop that program, or choose another port with {option}.",
            errno.EADDRNOTAVAIL: f"{address} is not an address of this computer.",
            errno.EACCES: f"This account may not use port {port}. Choose one above 1023 with {option}.",
        }
        raise CommandError(reasons.get(error.errno or 0, f"Cannot use {address}:{port}: {error}")) from error
