"""What all our commands share: bad input ends in one message and no traceback."""

import json
import sys
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from stations.errors import Refused


class Command(BaseCommand):
    requires_system_checks: list[str] = []
    needs_migrated_database = True

    def execute(self, *args: Any, **options: Any) -> str | None:
        try:
            if self.needs_migrated_database:
                executor = MigrationExecutor(connection)
                if executor.migration_plan(executor.loader.graph.leaf_nodes()):
                    raise Refused("База данных не создана или устарела. Выполните: techmap migrate")
            return super().execute(*args, **options)
        except Refused as refusal:
            raise CommandError(str(refusal)) from refusal
        except OperationalError as error:
            raise CommandError(f"База данных недоступна: {error}") from error

    def print_json(self, value: Any) -> None:
        self.stdout.write(json.dumps(value, ensure_ascii=False, indent=2))

    def write_output(self, data: bytes, path: Path | None) -> None:
        try:
            if path is None:
                sys.stdout.buffer.write(data)
            else:
                path.write_bytes(data)
        except OSError as error:
            raise Refused(f"Не удалось записать {path or 'результат'}: {error.strerror}.") from error
