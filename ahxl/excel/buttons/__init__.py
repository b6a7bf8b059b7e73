"""A module for each button that starts Python, named by its row in `ahxl.excel.ribbon`.

Each has `run(excel)`, which works on the open workbook and returns the `Outcome` for `Messages`.
"""
