"""The result sheets: a file for each, with its values (`grid`) and its look (`layout`).

`sheets.py` lists those of a plan. Nothing here writes a workbook: `ahxl.xlsx.draw` puts a sheet in
a file, and `ahxl.excel` fills it in the open workbook.
"""
