from django.db import models

from stations.models import Line


class GraphDraft(models.Model):
    """What the traffic service has typed for a line's graph, and what was last built from it."""

    line = models.OneToOneField(Line, models.CASCADE, related_name="graph_draft")
    tables = models.JSONField(default=dict, help_text="Rows, by the keys of techmap.graphs.tables.")
    built = models.JSONField(null=True, help_text="See techmap.composer.graphs.")
    filled = models.BooleanField(default=False, help_text="Freight pairs were added while they fitted.")
    built_at = models.DateTimeField(null=True)
    register_mark = models.CharField(max_length=32, blank=True, help_text="The facts it was built from.")
    tables_mark = models.CharField(max_length=32, blank=True, help_text="The rows it was built from.")

    def __str__(self) -> str:
        return f"Проект графика движения участка {self.line}"
