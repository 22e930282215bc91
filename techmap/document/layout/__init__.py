"""Decisions of layout that all three writers share, so that their pages look alike."""
