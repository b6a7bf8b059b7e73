"""From grids of cells to a `Problem`, whichever file or open workbook they are in.

Each input sheet is one file in `sheets/`, listed in `fields.py`. `reader.py` takes them through
the steps that `sheet.InputSheet` describes.
"""
