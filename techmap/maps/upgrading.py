"""What the apps' ``post_migrate`` handlers share."""

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.migrations.loader import MigrationLoader

from techmap.maps import norms, outline_versions


def is_fully_migrated(using: str = DEFAULT_DB_ALIAS) -> bool:
    """``migrate`` may stop at an earlier state, where the tables do not yet match the models."""
    loader = MigrationLoader(connections[using])
    return all(leaf in loader.applied_migrations for leaf in loader.graph.leaf_nodes())


def install_defaults() -> None:
    """What a snapshot cannot be taken without. The apps above this one get their signal first."""
    outline_versions.install_default()
    norms.install_missing()
