"""Technological maps of intermediate railway stations."""
