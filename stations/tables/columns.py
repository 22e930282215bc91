"""Where release 0.1.0 had these names. They are declared in ``stations.schema``."""

from stations.schema.columns import Column
from stations.schema.table import Row

__all__ = ["Column", "Row"]
