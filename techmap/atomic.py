"""Writing a file so that its name holds all of it or nothing, whatever fails on the way."""

import os
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO


@contextmanager
def whole_file(
    path: Path,
    *,
    parents: bool = False,
    private: bool = False,
    overwrite: bool = True,
    final_path: Callable[[], Path] | None = None,
) -> Iterator[BinaryIO]:
    """A hidden file beside ``path``, which is flushed to disk and given that name if the block succeeds.

    ``parents`` makes missing folders. A ``private`` file is readable by its owner alone from the start.
    Without ``overwrite``, an existing file stays and ``FileExistsError`` is raised.
    ``final_path`` is asked after the block, for a name in the same folder that depends on what was written.
    """
    if parents:
        path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.parent / f".techmap-{secrets.token_hex(8)}.part"
    file = open(draft, "xb", opener=partial(os.open, mode=0o600 if private else 0o666))  # noqa: SIM115
    try:
        yield file
        file.flush()
        os.fsync(file.fileno())
        file.close()
        give_name = os.replace if overwrite else os.link
        give_name(draft, final_path() if final_path else path)
    finally:
        with suppress(OSError):  # on a full disk closing fails too, and would hide the first error
            file.close()
        draft.unlink(missing_ok=True)
