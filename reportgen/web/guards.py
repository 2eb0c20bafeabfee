"""Which names the server answers to, and what it lets a browser do with its pages."""

import ipaddress
import socket
from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import urlsplit

_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "font-src data:",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
)
HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}
_LOOPBACK_NAMES = "localhost", "127.0.0.1", "::1"


def _name_in(host: str) -> str:
    """Without a scheme and a port, and as a browser sends it. Empty where it is no name."""
    try:
        parts = urlsplit(host if "://" in host else f"//{host}")
        return "" if parts.username is not None else (parts.hostname or "").rstrip(".").encode("idna").decode()
    except ValueError:
        return ""


def family_of(host: str) -> socket.AddressFamily:
    return socket.AF_INET6 if ":" in host else socket.AF_INET


def _is_own_address(name: str) -> bool:
    """Only the machine's own address can be bound, and trying it sends nothing."""
    try:
        with socket.socket(family_of(name), socket.SOCK_STREAM) as probe:
            probe.bind((str(ipaddress.ip_address(name)), 0))
    except (OSError, ValueError):
        return False
    return True


@dataclass(frozen=True)
class Hosts:
    """Without this check any site could point its own name at the server, and read its pages."""

    names: frozenset[str] = frozenset(_LOOPBACK_NAMES)
    on_every_address: bool = False

    @classmethod
    def of(cls, host: str, bound: str, allowed: Iterable[str]) -> "Hosts":
        """`bound` is the address that `host` turned out to be."""
        address = ipaddress.ip_address(bound.partition("%")[0])
        named = [host, *allowed] + ([] if address.is_loopback else [socket.gethostname()])
        names = {*_LOOPBACK_NAMES, bound, *map(_name_in, named)} - {""}
        return cls(frozenset(names), address.is_unspecified)

    def admit(self, host: str) -> bool:
        name = _name_in(host)
        return name in self.names or (self.on_every_address and _is_own_address(name))
