"""Making a backup of a site that is in use."""

from importlib.metadata import version
from pathlib import Path

from django.conf import settings
from django.utils import timezone
from tqdm import tqdm

from stations.errors import Refused
from techmap.atomic import whole_file
from techmap.backup import archive, rows, schema, stored
from techmap.maps import files


def back_up(path: Path) -> tuple[Path, archive.Manifest]:
    """Gives the archive's path too: one that lacks files never replaces one that may still have them."""
    now = timezone.localtime().isoformat(timespec="seconds")
    manifest = archive.Manifest(version("techmap"), now, migrations=[], tables=[], files=[], lost=[])
    try:
        path = path.resolve()
        _refuse_to_overwrite(path)
        with (
            whole_file(path, private=True, final_path=lambda: path) as file,
            archive.Writer(file, manifest) as writer,
        ):
            with rows.snapshot():
                uses = _save_tables(writer)
            # Files are written before their records and never deleted, so the snapshot's are all there.
            _save_files(writer, uses)
            if manifest.lost and path.exists():
                path = path.with_name(f"{path.name}.incomplete")  # ``final_path`` reads it after the block
    except OSError as error:
        raise Refused(f"Не удалось записать {path}: {error.strerror}.") from error
    return path, manifest


def _refuse_to_overwrite(path: Path) -> None:
    """Only an earlier backup, or an empty file, is replaced."""
    if not path.exists():
        return
    if not path.is_file():
        raise Refused(f"{path} – не обычный файл. Укажите имя файла, например techmap.zip.")
    try:
        if path.stat().st_size:
            with archive.opened(path):
                pass
    except Refused:
        raise Refused(
            f"Файл {path} уже существует и не похож на резервную копию. Укажите другое имя."
        ) from None


def _save_tables(writer: archive.Writer) -> list[stored.Use]:
    migrations = writer.manifest.migrations = schema.saved(schema.applied())
    if not migrations:
        raise Refused(
            f"База данных не создана: копировать нечего. Проверьте TECHMAP_DATA_DIR ({settings.DATA_DIR}) "
            "и TECHMAP_DATABASE_URL."
        )
    if unknown := schema.unknown(migrations):
        raise Refused(f"База данных новее программы (миграция {unknown[0]}). Обновите программу.")
    apps = schema.state_after(migrations)
    for label, model in tqdm(schema.saved_tables(apps).items(), "Таблицы", disable=None, leave=False):
        writer.add_table(label, list(rows.fields(model)), rows.dump(model), rows.last_id(model))
    return list(stored.uses(apps))


def _save_files(writer: archive.Writer, uses: list[stored.Use]) -> None:
    used, problems = {use.sha256 for use in uses}, {}
    for sha256 in tqdm(sorted(used | stored.on_disk()), "Файлы", disable=None, leave=False):
        if problem := stored.problem_with(sha256):
            problems[sha256] = problem
        else:
            writer.add_file(files.path_of(sha256))
    uses = uses + [stored.Use(sha256) for sha256 in problems if sha256 not in used]
    writer.manifest.lost = [use.describe(problems[use.sha256]) for use in uses if use.sha256 in problems]
