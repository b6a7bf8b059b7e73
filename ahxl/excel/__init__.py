"""Everything that needs Excel: buttons, worksheet functions, the .xlsm, and the link to Python.

Saved macros call `open_book.click` and the functions of `udfs` by name, so those cannot move.
"""
