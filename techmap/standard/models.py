from django.db import models


class KnownDefault(models.Model):
    """The default outline, with each piece as this site last took or declined it. There is at most one.

    Until a release changes the default, there is none, and version 1 serves.
    """

    content = models.JSONField()

    def __str__(self) -> str:
        return "Исходная типовая карта"
