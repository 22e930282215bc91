"""Changes to maps. Each checks the permission, works in a transaction and writes the log."""
