"""The calculators on their own: pages for trying values, and the ``calc`` command."""
