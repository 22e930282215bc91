from hashlib import sha256

from django.conf import settings
from django.db import models
from django.utils import timezone


class Token(models.Model):
    """Lets a script act as its user. The secret is random and long, so a plain hash keeps it safe."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100, blank=True)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"№ {self.pk} {self.name}".strip()

    @staticmethod
    def digest_of(secret: str) -> str:
        return sha256(secret.encode(errors="replace")).hexdigest()

    @property
    def fault(self) -> str:
        """Why it does not work, if it does not."""
        if self.revoked_at:
            return "отозван"
        if self.expires_at and self.expires_at <= timezone.now():
            return "срок истек"
        return "" if self.user.is_active else "пользователь отключен"
