"""Which tables a backup holds, as the migrations describe them. Today's model classes play no part."""

from collections.abc import Collection, Iterable
from typing import Any

from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

#: Derived or transient: whole apps, and single models. Everything else is saved without being named.
LEFT_OUT = {"sessions", "axes", "search", "jobs.export", "jobs.exportitem", "jobs.pulse", "planning.reprint"}


def applied() -> list[str]:
    return sorted(".".join(key) for key in MigrationRecorder(connection).applied_migrations())


def saved(migrations: Iterable[str]) -> list[str]:
    """Without the apps that are left out, whose libraries may be of any version where we restore."""
    return [name for name in migrations if name.partition(".")[0] not in LEFT_OUT]


def unknown(migrations: Iterable[str]) -> list[str]:
    return sorted(set(migrations) - {".".join(key) for key in MigrationLoader(None).graph.nodes})


def state_after(migrations: Collection[str]) -> Apps:
    loader = MigrationLoader(None)
    return loader.graph.make_state(_nodes(loader, migrations)).apps


def tables(apps: Apps) -> dict[str, type[Model]]:
    models = apps.get_models(include_auto_created=True)
    return {m._meta.label_lower: m for m in models if m._meta.managed and not m._meta.proxy}


def saved_tables(apps: Apps) -> dict[str, type[Model]]:
    return {
        label: model
        for label, model in sorted(tables(apps).items())
        if LEFT_OUT.isdisjoint((label, model._meta.app_label))
    }


def migrate(migrations: Collection[str] | None = None) -> None:
    """Apply these migrations, or all, inside the caller's transaction and without making the defaults."""

    def settle(stage: str, *details: Any) -> None:
        # As a commit would: PostgreSQL alters no table that has checks pending.
        if stage == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    graph = executor.loader.graph
    plan = executor.migration_plan(graph.leaf_nodes())
    if migrations is not None:
        wanted = {key for node in _nodes(executor.loader, migrations) for key in graph.forwards_plan(node)}
        plan = [(step, back) for step, back in plan if (step.app_label, step.name) in wanted]
    executor.migrate(graph.leaf_nodes(), plan)


def _nodes(loader: MigrationLoader, migrations: Collection[str]) -> list[tuple[str, str]]:
    return sorted(key for key in loader.graph.nodes if ".".join(key) in migrations)
