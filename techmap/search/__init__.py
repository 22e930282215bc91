"""Search through the text of the maps."""
