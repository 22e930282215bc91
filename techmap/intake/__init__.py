"""Bringing existing text into a draft: from a Word map, or from a similar station."""
