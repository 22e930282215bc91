import os
import signal
import sys
from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandParser
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from stations.errors import Refused
from stations.exchange.uploads import MAX_UPLOAD_BYTES
from stations.management import base
from stations.models import Station
from techmap.accounts.actions import create_administrator
from techmap.accounts.models import User
from techmap.document.pdf import warm_up
from techmap.jobs import process
from techmap.security import https_settings

THREADS = 8


class Command(base.Command):
    help = (
        "Migrate and serve the site, and run its background tasks unless TECHMAP_BROKER_URL is set. "
        "The first start prints generated passwords."
    )
    needs_migrated_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--demo", action="store_true", help="load the demo unless it is there")

    def handle(self, *, host: str, port: int, demo: bool, **options: Any) -> None:
        has_address = bool(os.environ.get("TECHMAP_SITE_URL"))
        if not has_address:  # then the site's address is this server's own, which is plain HTTP
            for name, value in https_settings(required=False).items():
                setattr(settings, name, value)
        # The port is taken first: passwords are shown once, and must not scroll past above an error.
        server = self._listen(host, port)
        call_command("migrate", verbosity=0)
        if demo and not Station.objects.filter(is_demo=True).exists():
            call_command("load_demo", stdout=self.stdout)
        if not User.objects.exists():
            password = create_administrator("admin")
            self.stdout.write(f"Пользователь и пароль (показывается один раз):\n  admin     {password}")
        warm_up()
        shown = "127.0.0.1" if host == "0.0.0.0" else f"[{host}]" if ":" in host else host
        address = f"http://{shown}:{getattr(server, 'effective_port', port)}"
        if not has_address:
            settings.SITE_URL = address
        self.stdout.write(f"Сайт работает: {address}/")
        if settings.SECURE_SSL_REDIRECT and not settings.TRUSTED_PROXIES:
            self.stderr.write(
                "TECHMAP_SITE_URL требует HTTPS: поставьте перед сайтом прокси-сервер "
                "и укажите его адрес в TECHMAP_TRUSTED_PROXIES."
            )
        if settings.BROKER_URL:
            self.stdout.write("Задан брокер: фоновые задачи выполняют celery worker и celery beat.")
        self.stdout.write(f"Данные хранятся в {settings.DATA_DIR}. Остановить: Ctrl+C.")
        self.stdout.write("Задать новый пароль: techmap changepassword ИМЯ")
        self.stdout.flush()
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        with nullcontext() if settings.BROKER_URL else process.running():
            server.run()

    def _listen(self, host: str, port: int) -> Any:
        if not 0 <= port <= 65535:
            raise Refused(f"Номер порта должен быть от 0 до 65535, а указан {port}.")
        settings.ALLOWED_HOSTS.append(host)
        try:
            return create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=THREADS,
                connection_limit=500,
                clear_untrusted_proxy_headers=False,  # ProxyMiddleware decides whom to trust
                max_request_body_size=4 * MAX_UPLOAD_BYTES,
            )
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise Refused(
                f"Не удалось открыть {host}:{port} ({cause}). Укажите другой --port или --host."
            ) from None
