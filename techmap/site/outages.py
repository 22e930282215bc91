"""Telling a full disk or a lost database from a mistake in the code."""

import errno
import sqlite3
from typing import NamedTuple

import psycopg


class Outage(NamedTuple):
    status: int
    code: str
    message: str


DISK_FULL = Outage(
    507,
    "disk_full",
    "На сервере закончилось место, поэтому действие не выполнено. Сохраненные ранее данные целы. "
    "Сообщите администратору и повторите позже.",
)
DATABASE_UNAVAILABLE = Outage(
    503,
    "database_unavailable",
    "База данных временно недоступна. Повторите через несколько минут; "
    "если не поможет, сообщите администратору.",
)

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_SQLITE_FULL = ("SQLITE_FULL", "SQLITE_IOERR_SHMSIZE")
_SQLITE_UNAVAILABLE = ("SQLITE_BUSY", "SQLITE_CANTOPEN", "SQLITE_IOERR", "SQLITE_READONLY")


def outage_behind(error: BaseException | None) -> Outage | None:
    """Looks through the errors that led to this one. A full disk explains a lost database, so it wins."""
    found = set()
    while error:
        found.add(_outage(error))
        error = error.__context__
    return next((outage for outage in (DISK_FULL, DATABASE_UNAVAILABLE) if outage in found), None)


def _outage(error: BaseException) -> Outage | None:
    sqlite_name = getattr(error, "sqlite_errorname", "") if isinstance(error, sqlite3.Error) else ""
    if (
        (isinstance(error, OSError) and error.errno in _NO_ROOM)
        or isinstance(error, psycopg.errors.DiskFull)
        or sqlite_name in _SQLITE_FULL
    ):
        return DISK_FULL
    if isinstance(error, psycopg.OperationalError) or sqlite_name.startswith(_SQLITE_UNAVAILABLE):
        return DATABASE_UNAVAILABLE
    return None
