"""The lines' train graphs: building them from the register, and their pages."""
