from django.dispatch import Signal

__all__ = ["facts_changed"]

#: Sent inside the transaction that changed something a map is made from, with ``stations`` and ``actor``.
#: The register knows nothing of maps; approval and the plan listen to this.
facts_changed = Signal()
