"""The name that ``techmap.timetable.printing`` had in release 0.1.0."""

from techmap.timetable.printing import cut, document, figures, report, table, tables, timetable_rows

__all__ = ["cut", "document", "figures", "report", "table", "tables", "timetable_rows"]
