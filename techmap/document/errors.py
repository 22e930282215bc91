"""The one error that the writers raise."""


class RenderError(Exception):
    """A file could not be made. The message is in Russian and fit to show to the user."""
