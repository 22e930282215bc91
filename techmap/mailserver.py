"""``TECHMAP_EMAIL_URL`` as Django's mail settings."""

from urllib.parse import unquote, urlsplit

PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}


def mail_settings(url: str) -> dict[str, object]:
    try:
        parts = urlsplit(url)
        host, port = parts.hostname, parts.port
    except ValueError:
        host = None
    if not host or parts.scheme not in PORTS:
        # The address itself is not repeated: it may hold a password.
        raise SystemExit(
            "TECHMAP_EMAIL_URL должен иметь вид smtp://[имя:пароль@]сервер[:порт]; "
            "для шифрования вместо smtp укажите smtp+tls или smtp+ssl."
        )
    return {
        "EMAIL_HOST": host,
        "EMAIL_PORT": port or PORTS[parts.scheme],
        "EMAIL_HOST_USER": unquote(parts.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(parts.password or ""),
        "EMAIL_USE_TLS": parts.scheme == "smtp+tls",
        "EMAIL_USE_SSL": parts.scheme == "smtp+ssl",
    }
