"""Where a table lies on its sheet, and which rows and columns belong to it."""
