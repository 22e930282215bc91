"""The name that ``stations.views.table_page`` had in release 0.1.0."""

from stations.views.table_page import Sheet

__all__ = ["Sheet"]
