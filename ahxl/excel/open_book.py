"""Where a button's macro enters Python. Saved workbooks import `click` from here."""

from ahxl.excel import exit_handlers


def click(action: str, edition: int) -> None:
    """Do what a button asks, in the workbook whose macro started this Python.

    `action` is the button's `python` in `ribbon.BUTTONS`, and `edition` is the workbook's.
    """
    exit_handlers.remove(exit_handlers.WINDOWS)

    import xlwings

    from ahxl.excel import link
    from ahxl.excel.link import OpenBook
    from ahxl.excel.respond import respond

    link.lift_mac_time_out()
    respond(OpenBook(xlwings.Book.caller()), action, edition)
    exit_handlers.remove(exit_handlers.MAC)  # there is no error left for it to show
