import ssl
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from ipaddress import IPv4Address

import pytest
from cryptography import x509
from cryptography.x509.oid import ExtendedKeyUsageOID
from django.core.management.base import CommandError

from screening.core.operations.lan.addresses import choose_address, interfaces, office_address
from screening.core.operations.lan.certificates import (
    PEM,
    Identity,
    issue,
    local_authority,
    server_certificate,
)

OFFICE = IPv4Address("192.168.1.20")


def shake_hands(authority, server_file, name):
    """A real TLS handshake, in memory."""
    trusting = ssl.create_default_context(cadata=authority.certificate.public_bytes(PEM).decode())
    trusting.verify_flags |= ssl.VERIFY_X509_STRICT
    serving = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    serving.load_cert_chain(server_file)
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    client = trusting.wrap_bio(down, up, server_hostname=name)
    for side in (client, serving.wrap_bio(up, down, server_side=True)):
        with suppress(ssl.SSLWantReadError):
            side.do_handshake()
    client.do_handshake()
    return client.getpeercert()


@pytest.mark.parametrize("address", ["192.168.1.20", "10.2.3.4", "172.31.0.9"])
def test_the_authority_vouches_for_private_addresses(tmp_path, address):
    authority = local_authority(tmp_path)
    peer = shake_hands(authority, server_certificate(tmp_path, authority, IPv4Address(address)), address)
    assert peer["subjectAltName"] == (("IP Address", address),)


@pytest.mark.parametrize("name", [x509.DNSName("bank.example"), x509.IPAddress(IPv4Address("203.0.113.5"))])
def test_a_stolen_key_cannot_vouch_for_a_public_site(tmp_path, name):
    authority = local_authority(tmp_path)
    issue(authority, [name], datetime.now(UTC)).write(tmp_path / "public.pem")
    with pytest.raises(ssl.SSLCertVerificationError, match="permitted subtree violation"):
        shake_hands(authority, tmp_path / "public.pem", str(name.value))


def test_keys_are_private_and_the_certificate_meets_phones_rules(tmp_path):
    certificate = Identity.read(server_certificate(tmp_path, local_authority(tmp_path), OFFICE)).certificate
    assert [path.stat().st_mode & 0o777 for path in tmp_path.iterdir()] == [0o600, 0o600]
    usages = certificate.extensions.get_extension_for_class(x509.ExtendedKeyUsage).value
    assert list(usages) == [ExtendedKeyUsageOID.SERVER_AUTH]
    assert certificate.not_valid_after_utc - certificate.not_valid_before_utc < timedelta(days=398)


def test_the_certificate_is_reissued_only_when_it_must_be(tmp_path):
    def issued(address, days=0):
        now = datetime.now(UTC) + timedelta(days=days)
        return server_certificate(tmp_path, local_authority(tmp_path, now), address, now).read_bytes()

    first, authority, moved = issued(OFFICE), local_authority(tmp_path), OFFICE + 1
    assert issued(OFFICE, days=50) == first
    assert (second := issued(moved)) != first
    assert (third := issued(moved, days=70)) != second
    assert local_authority(tmp_path).fingerprint == authority.fingerprint
    (tmp_path / "authority.pem").unlink()
    assert issued(moved, days=70) != third


def test_a_damaged_authority_is_not_silently_replaced(tmp_path):
    (tmp_path / "authority.pem").write_text("half a file")
    with pytest.raises(CommandError, match="damaged"):
        local_authority(tmp_path)


def test_the_office_address_is_the_one_that_phones_can_reach():
    others = {"lo": "127.0.0.1", "docker0": "172.17.0.1", "utun3": "10.8.0.2", "eth1": "203.0.113.5"}
    unreachable = [(name, IPv4Address(address)) for name, address in others.items()]
    assert office_address([*unreachable, ("wlan0", OFFICE)]) == OFFICE
    with pytest.raises(CommandError, match="no private network address"):
        office_address(unreachable)
    with pytest.raises(CommandError, match=r"192.168.1.20 \(wlan0\), 192.168.1.21 \(eth0\)"):
        office_address([("wlan0", OFFICE), ("eth0", OFFICE + 1)])
    assert IPv4Address("127.0.0.1") in dict.fromkeys(address for _, address in interfaces())


@pytest.mark.parametrize("given", ["laptop", "", "0.0.0.0", "203.0.113.5", "::1"])
def test_an_address_that_the_certificate_cannot_cover_is_refused(given):
    with pytest.raises(CommandError, match="--address must"):
        choose_address(given)
