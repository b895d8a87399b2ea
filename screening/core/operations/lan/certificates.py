"""A certificate authority that can vouch only for private addresses, and the server's certificate."""

import secrets
import tempfile
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from ipaddress import IPv4Address
from pathlib import Path

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from django.core.management.base import CommandError

from screening.core.operations.lan.addresses import PRIVATE_NETWORKS

AUTHORITY_LIFE = timedelta(days=3 * 365)
SERVER_LIFE = timedelta(days=90)
RENEW_WITHIN = timedelta(days=30)
CLOCK_ERROR = timedelta(days=1)
PEM = serialization.Encoding.PEM


@dataclass(frozen=True)
class Identity:
    """A key and its certificate. They share one file, so that they are replaced together."""

    key: ec.EllipticCurvePrivateKey
    certificate: x509.Certificate

    @classmethod
    def read(cls, path: Path) -> "Identity":
        content = path.read_bytes()
        key = serialization.load_pem_private_key(content, None)
        if not isinstance(key, ec.EllipticCurvePrivateKey):
            raise ValueError("not an elliptic-curve key")
        return cls(key, x509.load_pem_x509_certificate(content))

    def write(self, path: Path) -> None:
        key = self.key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as draft:  # made with mode 0600
            draft.write(key + self.certificate.public_bytes(PEM))
        Path(draft.name).replace(path)

    @property
    def name(self) -> str:
        return str(self.certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)[0].value)

    @property
    def fingerprint(self) -> list[str]:
        """SHA-256, in four rows of eight bytes."""
        digest = self.certificate.fingerprint(hashes.SHA256())
        return [digest[start : start + 8].hex(" ").upper() for start in range(0, 32, 8)]

    def is_fresh(self, now: datetime) -> bool:
        certificate = self.certificate
        return certificate.not_valid_before_utc <= now < certificate.not_valid_after_utc - RENEW_WITHIN


def _certify(
    name: str, now: datetime, life: timedelta, issuer: Identity | None, names: x509.ExtensionType
) -> Identity:
    key = ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    is_authority = issuer is None
    signer = issuer.key if issuer else key
    usage = x509.KeyUsage(
        digital_signature=not is_authority,
        key_cert_sign=is_authority,
        crl_sign=is_authority,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer.certificate.subject if issuer else subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(now - CLOCK_ERROR)
        .not_valid_after(now + life)
        .add_extension(x509.BasicConstraints(is_authority, 0 if is_authority else None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(
            x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()), critical=False
        )
        .add_extension(names, critical=is_authority)
        .sign(signer, hashes.SHA256())
    )
    return Identity(key, certificate)


def local_authority(folder: Path, now: datetime | None = None) -> Identity:
    now, path = now or datetime.now(UTC), folder / "authority.pem"
    if path.exists():
        try:
            stored = Identity.read(path)
        except ValueError as error:
            raise CommandError(
                f"{path} is damaged. Delete it to make a new one, which every phone must then install."
            ) from error
        if now < stored.certificate.not_valid_after_utc - RENEW_WITHIN:
            return stored
    permitted = [x509.DNSName("localhost"), *map(x509.IPAddress, PRIVATE_NETWORKS)]
    name = f"quakescreen pilot {secrets.token_hex(2).upper()}"  # tells two laptops apart on a phone
    authority = _certify(name, now, AUTHORITY_LIFE, None, x509.NameConstraints(permitted, None))
    authority.write(path)
    return authority


def issue(authority: Identity, names: list[x509.GeneralName], now: datetime) -> Identity:
    return _certify("quakescreen server", now, SERVER_LIFE, authority, x509.SubjectAlternativeName(names))


def server_certificate(
    folder: Path, authority: Identity, address: IPv4Address, now: datetime | None = None
) -> Path:
    """The server's key and certificate, reissued for a new address or authority, and before it expires."""
    now, path = now or datetime.now(UTC), folder / "server.pem"
    names: list[x509.GeneralName] = [x509.IPAddress(address)]
    try:
        stored = Identity.read(path)
        stored.certificate.verify_directly_issued_by(authority.certificate)
        covered = stored.certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
        usable = stored.is_fresh(now) and list(covered) == names
    except (FileNotFoundError, ValueError, InvalidSignature):
        usable = False
    if not usable:
        issue(authority, names, now).write(path)
    return path
