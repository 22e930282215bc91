"""A map as a pure function of its snapshot: results, findings and the document tree. Needs no Django."""
