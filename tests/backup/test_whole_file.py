import errno
import os

import pytest

from techmap import datadir
from techmap.atomic import whole_file


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def file(tmp_path):
    (tmp_path / "a").write_bytes(b"old")
    return tmp_path / "a"


def test_the_old_content_stays_until_the_new_is_whole(file):
    with whole_file(file) as draft:
        draft.write(b"new")
        draft.flush()
        assert file.read_bytes() == b"old"
    assert contents(file.parent) == {"a": b"new"}


def test_a_failure_in_writing_or_flushing_leaves_nothing(file, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(KeyboardInterrupt), whole_file(file):
        raise KeyboardInterrupt
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"), whole_file(file) as draft:
        draft.write(b"new")
    assert contents(file.parent) == {"a": b"old"}


def test_the_first_writer_wins_where_nothing_is_overwritten(tmp_path):
    with pytest.raises(FileExistsError), whole_file(tmp_path / "a", overwrite=False) as slow:
        slow.write(b"second")
        with whole_file(tmp_path / "a", overwrite=False) as quick:
            quick.write(b"first")
    assert contents(tmp_path) == {"a": b"first"}


def test_only_a_private_file_is_closed_to_others(tmp_path):
    usual = os.umask(0o022)
    try:
        with whole_file(tmp_path / "new" / "open", parents=True), whole_file(tmp_path / "own", private=True):
            (draft,) = tmp_path.glob(".*.part")
            assert draft.stat().st_mode & 0o777 == 0o600
        key = datadir.secret_key(tmp_path)
    finally:
        os.umask(usual)
    modes = [(tmp_path / name).stat().st_mode & 0o777 for name in ("new/open", "own", "secret-key")]
    assert modes == [0o644, 0o600, 0o600]
    assert datadir.secret_key(tmp_path) == key
