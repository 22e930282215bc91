"""The name that ``techmap.maps.snapshots`` had in release 0.1.0."""

from techmap.maps.snapshots import snapshot_of

__all__ = ["snapshot_of"]
