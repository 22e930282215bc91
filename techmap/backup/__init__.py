"""Backing up, restoring and verifying what the site stores."""
