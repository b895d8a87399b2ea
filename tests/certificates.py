"""Certificates for the TLS servers that tests start on loopback."""

from ipaddress import IPv4Address

from screening.core.operations.lan.certificates import local_authority, server_certificate


def certificate_for(address, folder):
    """The file of the authority to trust, and the server's own file with its key."""
    server = server_certificate(folder, local_authority(folder), IPv4Address(address))
    return folder / "authority.pem", server
