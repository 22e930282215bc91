"""Maps: the outline, drafts, composing, approval and editions."""
