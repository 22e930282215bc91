"""Train graphs: their rules, building and drawing. Uses no Django."""
