from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    """Users are disabled, never deleted, so that the log and the signed sheets keep their names."""

    first_name = None  # type: ignore[assignment]
    last_name = None  # type: ignore[assignment]
    full_name = models.CharField("Фамилия и инициалы", max_length=150, blank=True)
    post = models.CharField("Должность", max_length=200, blank=True)

    class Meta:
        ordering = ["username"]
        verbose_name = "пользователь"

    def __str__(self) -> str:
        return self.full_name or self.username

    def get_full_name(self) -> str:
        return str(self)

    def get_short_name(self) -> str:
        return str(self)
