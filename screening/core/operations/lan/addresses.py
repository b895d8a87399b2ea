"""This computer's address on the office network, read from its interfaces. Nothing is sent."""

from ipaddress import IPv4Address, IPv4Network

import ifaddr
from django.core.management.base import CommandError

PRIVATE_NETWORKS = [
    IPv4Network(network) for network in ("10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "127.0.0.0/8")
]
# Containers, virtual machines and VPNs have private addresses that no phone can reach.
VIRTUAL = ("docker", "br-", "bridge", "veth", "virbr", "vmnet", "vbox", "lxc", "lxd", "podman", "cni")
TUNNELS = ("tun", "utun", "tap", "wg", "ppp", "ipsec", "tailscale", "zt")


def is_private(address: IPv4Address) -> bool:
    return any(address in network for network in PRIVATE_NETWORKS)


def interfaces() -> list[tuple[str, IPv4Address]]:
    return [
        (adapter.name, IPv4Address(entry.ip))
        for adapter in ifaddr.get_adapters()
        for entry in adapter.ips
        if entry.is_IPv4
    ]


def office_address(candidates: list[tuple[str, IPv4Address]]) -> IPv4Address:
    usable = {
        address: name
        for name, address in candidates
        if is_private(address) and not address.is_loopback and not name.startswith(VIRTUAL + TUNNELS)
    }
    if not usable:
        raise CommandError("This computer has no private network address. Join the Wi-Fi, or give --address.")
    if len(usable) > 1:
        choices = ", ".join(f"{address} ({name})" for address, name in usable.items())
        raise CommandError(f"This computer is on several networks. Give --address one of: {choices}")
    return next(iter(usable))


def choose_address(given: str | None) -> IPv4Address:
    if given is None:
        return office_address(interfaces())
    try:
        address = IPv4Address(given)
    except ValueError as error:
        raise CommandError(f"--address must look like 192.168.1.20, not {given!r}.") from error
    if not is_private(address):
        raise CommandError(f"--address must be in {', '.join(map(str, PRIVATE_NETWORKS))}, not {address}.")
    return address
