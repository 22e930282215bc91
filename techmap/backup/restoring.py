"""Restoring a backup. The schema, the rows and the upgrade are one transaction: all of it, or none."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.db.models import Model, Q
from tqdm import tqdm

from stations.apps import DIVISIONS
from stations.errors import Refused
from techmap.backup import archive, rows, schema
from techmap.composer.norms import TEXTBOOK
from techmap.maps import files

_ANY = Q(pk__isnull=False)
#: The rows that ``migrate`` and an idle worker put into a new database.
_DEFAULTS = {
    "auth.permission": _ANY,
    "contenttypes.contenttype": _ANY,
    "maps.norm": Q(source=TEXTBOOK),
    "maps.outlineversion": Q(number=1),
    "planning.sweep": _ANY,
    "stations.division": Q(name__in=DIVISIONS),
}


def restore(path: Path, report: TextIO | None = None) -> archive.Manifest:
    """``report`` is told how this release's outline and norms changed the archive's."""
    with archive.opened(path) as source:
        manifest = source.manifest
        models = _models_of(source)
        source.verify()
        # SQLite alters tables only with its foreign keys off, and turns them off only between transactions.
        with _failing_at("база данных"), connection.constraint_checks_disabled(), transaction.atomic():
            _refuse_occupied_database()
            if not set(schema.saved(schema.applied())) <= set(manifest.migrations):
                _drop_tables()  # migrated past the archive
            _store_files(source)
            schema.migrate(manifest.migrations)
            for table in tqdm(manifest.tables, "Таблицы", disable=None, leave=False):
                with _failing_at(f"таблица {table.label}"):
                    _load(source, table, models[table.label])
            connection.check_constraints()
            schema.migrate()
            call_command("migrate", verbosity=0, stdout=report)  # only brings in this release's defaults
    return manifest


def _models_of(source: archive.Reader) -> dict[str, type[Model]]:
    """The models as they were when the archive was made."""
    manifest = source.manifest
    if schema.unknown(manifest.migrations):
        raise archive.too_new(source.path, manifest.release)
    models = schema.tables(schema.state_after(manifest.migrations))
    for table in manifest.tables:
        if table.label not in models or set(table.columns) != set(rows.fields(models[table.label])):
            raise Refused(
                f"Архив {source.path} создан другой сборкой программы: "
                f"таблица {table.label} не соответствует его миграциям."
            )
    return models


def _refuse_occupied_database() -> None:
    quote, present = connection.ops.quote_name, set(connection.introspection.table_names())
    if not present:
        return
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:  # nothing may be saved between this look and the loading
            cursor.execute(f"LOCK TABLE {', '.join(map(quote, sorted(present)))}")
    apps = schema.state_after(schema.applied())
    ours = {"django_migrations", *(model._meta.db_table for model in schema.tables(apps).values())}
    if occupied := sorted(present - ours) or [
        model._meta.db_table
        for label, model in schema.saved_tables(apps).items()
        if model._base_manager.exclude(_DEFAULTS.get(label, Q())).exists()
    ]:
        raise Refused(
            f"База данных не пуста (таблицы {', '.join(occupied[:3])}{' и другие' * (len(occupied) > 3)}). "
            "Ничего не изменено. Укажите новую папку в TECHMAP_DATA_DIR "
            "или новую базу в TECHMAP_DATABASE_URL."
        )


def _drop_tables() -> None:
    with connection.schema_editor() as editor:
        for name in connection.introspection.table_names():
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(name)})


def _store_files(source: archive.Reader) -> None:
    """A file's name is its hash, so what a failed attempt leaves behind is in nobody's way."""
    for sha256 in tqdm(source.manifest.files, "Файлы", disable=None, leave=False):
        with _failing_at(f"файл {files.path_of(sha256)}"):
            files.store(source.file(sha256))


def _load(source: archive.Reader, table: archive.Table, model: type[Model]) -> None:
    with connection.cursor() as cursor:  # the defaults give way to the archive's own
        cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
    rows.load(model, table.columns, source.lines(table))
    if table.last_id:
        rows.set_last_id(model, table.last_id)


@contextmanager
def _failing_at(place: str) -> Iterator[None]:
    try:
        yield
    except (DatabaseError, OSError, ValidationError, ValueError) as error:
        cause = str(getattr(error, "strerror", None) or error).strip().rstrip(".")
        raise Refused(
            f"Восстановление не выполнено ({place}): {cause}. "
            "База данных не изменена. Устраните причину и повторите команду."
        ) from error
