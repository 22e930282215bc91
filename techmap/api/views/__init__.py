"""One module for each subject. Each ends in its ``routes``, and its name is its tag in the schema."""
