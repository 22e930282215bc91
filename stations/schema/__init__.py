"""Each table and column of the register, declared once as plain data. Needs no Django.

The models, the table editor, files, the API and maps all follow these declarations.
"""
