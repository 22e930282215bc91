"""The data folder and the secret key generated in it."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

import platformdirs

from techmap.atomic import whole_file


def prepare() -> Path:
    folder = Path(os.environ.get("TECHMAP_DATA_DIR") or platformdirs.user_data_dir("techmap"))
    folder = folder.expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise SystemExit(f"Папка данных {folder} недоступна: {error.strerror}.") from error
    return folder


def secret_key(folder: Path) -> str:
    """Read the key, making it on first use. Processes that start together get the same one."""
    path = folder / "secret-key"
    try:
        if not path.exists():
            with suppress(FileExistsError), whole_file(path, private=True, overwrite=False) as file:
                file.write(secrets.token_urlsafe(50).encode())
        return path.read_text().strip()
    except OSError as error:
        raise SystemExit(f"Файл ключа {path} недоступен: {error.strerror}.") from error
