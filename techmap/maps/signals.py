from django.dispatch import Signal

__all__ = ["draft_changed", "edition_recorded", "standard_changed"]

#: Sent inside the transaction, with ``station`` and ``actor``, when a station's draft changes.
draft_changed = Signal()
#: Sent inside the transaction, with ``actor``, when the railway's norms or its outline change.
standard_changed = Signal()
#: Sent inside the transaction, with ``edition`` and ``actor``, on approval or registration of an edition.
edition_recorded = Signal()
