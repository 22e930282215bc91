"""From a snapshot to the document tree: ``map`` numbers the subsections, ``document`` frames them."""
