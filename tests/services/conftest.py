"""Installations on the machine's PostgreSQL and Redis. Each test has a database and keys of its own."""

import os
import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest
import redis

from tests.services.processes import Installation

POSTGRES = os.environ.get("TECHMAP_TEST_DATABASE_URL") or "postgres://postgres@127.0.0.1/postgres"
REDIS = os.environ.get("TECHMAP_TEST_BROKER_URL") or "redis://127.0.0.1:6379/0"


def database_url(name):
    return urlsplit(POSTGRES)._replace(path=f"/{name}").geturl()


@contextmanager
def new_database(template="template1"):
    name = f"techmap_test_{uuid4().hex}"
    with psycopg.connect(database_url("postgres"), autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        try:
            yield name
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def demo_template(tmp_path_factory):
    """The demo, loaded once: its database's name, and its installation."""
    with new_database() as name:
        with Installation(tmp_path_factory.mktemp("demo"), database_url=database_url(name)) as original:
            original.load_demo()
            original.shell("Sweep.objects.all().delete()")
        yield name, original


@pytest.fixture
def site(demo_template, tmp_path):
    """A copy of the demo with a broker, not yet swept today, and with no process started."""
    template, original = demo_template
    with new_database(template) as name, redis.Redis.from_url(REDIS) as broker:
        broker.ping()
        with Installation(tmp_path, database_url=database_url(name), broker_url=REDIS) as copy:
            shutil.copytree(original.data, copy.data)
            copy.passwords = original.passwords
            yield copy
        for key in broker.scan_iter(f"{copy.key_prefix}*"):
            broker.delete(key)


@pytest.fixture
def empty_site(tmp_path):
    """A new installation: no tables, no broker and no process."""
    with (
        new_database() as name,
        Installation(tmp_path, database_url=database_url(name), broker_url="") as new,
    ):
        yield new
