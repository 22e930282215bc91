from django.dispatch import Signal

#: Sent inside the transaction, with ``station`` and ``actor``, when the station's own work on its map changes.
draft_changed = Signal()
#: Sent inside the transaction, with ``actor``, when the railway's norms or its outline change.
standard_changed = Signal()
