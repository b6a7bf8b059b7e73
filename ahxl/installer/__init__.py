"""What the double-click files in `workbook/install/` hand over to.

They run it as `python -m installer`, in a bare Python where `ahxl` cannot be imported. So only
`finishing`, which the new environment runs, may import more than the standard library, and the
others import each other by relative name.
"""
