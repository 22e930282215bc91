from django.dispatch import Signal

__all__ = ["facts_changed"]

#: Sent inside the transaction that changed something a map is made from, with ``stations`` and ``actor``.
#: The register knows nothing of maps; approval and the plan listen to this.
facts_changed = Signal()
#: Sent before lines' stops change, with the ids of the ``stations`` that the change may reach. A receiver
#: notes the present state and returns a function, which is called afterwards and gives ``Consequence``s.
stops_changing = Signal()
