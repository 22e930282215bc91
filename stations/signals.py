from django.dispatch import Signal

__all__ = ["facts_changed"]

#: Sent inside the transaction that changed something a map is made from, with ``stations`` and ``actor``.
#: The register knows nothing of maps; approval and the plan listen to this.
facts_changed = Signal()
#: Sent before lines' stops change, with the ids of the ``stations`` that the change may reach. A receiver
#: notes the present state and returns a function, which is called afterwards and gives ``Consequence``s.
stops_changing = Signal()
#: Sent inside the transaction that renamed a track, platform, front or post, with ``actor`` and ``renaming``.
#: A receiver passes its own cells that name such rows through ``renaming.follow``.
rows_renamed = Signal()
#: Sent by the page of a ``station``'s ``table`` (a key). A receiver returns the findings on it, each as
#: ``{"text", "explanation", "cells": [{"row", "column"}]}``, where ``row`` is an id.
findings_wanted = Signal()
