"""How the site is reached: its address, HTTPS, and the proxies in front of it."""

from collections.abc import Iterable
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_address, ip_network
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin

LOCAL_HOSTS: list[str] = ["localhost", "127.0.0.1", "[::1]"]
YEAR_SECONDS = 365 * 24 * 3600


def https_settings(required: bool) -> dict[str, object]:
    return {
        "SECURE_SSL_REDIRECT": required,
        "SECURE_HSTS_SECONDS": YEAR_SECONDS if required else 0,
        "SECURE_HSTS_INCLUDE_SUBDOMAINS": required,
        "SECURE_HSTS_PRELOAD": required,
        "SESSION_COOKIE_SECURE": required,
        "CSRF_COOKIE_SECURE": required,
    }


def address_settings(url: str, other_hosts: list[str]) -> dict[str, object]:
    """What follows from ``TECHMAP_SITE_URL``. Only an ``http://`` address lifts the demand for HTTPS."""
    if not url:
        return {**https_settings(True), "ALLOWED_HOSTS": list(other_hosts)}
    try:
        parts = urlsplit(url)
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        host = ""
    if not host or parts.scheme not in ("http", "https"):
        raise SystemExit("TECHMAP_SITE_URL должен иметь вид https://сервер[:порт] или http://сервер[:порт].")
    host = f"[{host}]" if ":" in host else host
    authority = host if port in (None, {"http": 80, "https": 443}[parts.scheme]) else f"{host}:{port}"
    return {
        **https_settings(parts.scheme == "https"),
        "SECURE_SSL_HOST": authority,
        "ALLOWED_HOSTS": [host, *other_hosts],
        "CSRF_TRUSTED_ORIGINS": [f"{parts.scheme}://{authority}"],
    }


def proxy_networks(names: Iterable[str]) -> list[IPv4Network | IPv6Network]:
    try:
        return [ip_network(name.strip(), strict=False) for name in names]
    except ValueError:
        raise SystemExit(
            "TECHMAP_TRUSTED_PROXIES должен содержать IP-адреса или сети через запятую: ::1,10.1.2.0/24."
        ) from None


class ProxyMiddleware(MiddlewareMixin):
    """Takes the client's address and scheme from a trusted proxy's headers, and from no one else's."""

    def process_request(self, request: HttpRequest) -> None:
        if not _is_trusted(_address(request.META.get("REMOTE_ADDR", ""))):
            return
        if (scheme := request.headers.get("X-Forwarded-Proto")) in ("http", "https"):
            request.META["wsgi.url_scheme"] = scheme
        # Each proxy appends its own peer, so whatever is left of the first stranger is that stranger's word.
        for hop in map(_address, reversed(request.headers.get("X-Forwarded-For", "").split(","))):
            if hop:
                request.META["REMOTE_ADDR"] = str(hop)
            if not _is_trusted(hop):
                break


def _address(text: str) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text.strip())
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _is_trusted(address: IPv4Address | IPv6Address | None) -> bool:
    return address is not None and any(address in network for network in settings.TRUSTED_PROXIES)
