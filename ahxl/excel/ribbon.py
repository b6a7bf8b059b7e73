"""The table of buttons. Each row gives a button on `Start`, one on the ribbon, and a macro.

A row's `python` names its module in `buttons/`. A row with `vba` runs that Sub of `workbook/`.
"""

from ahxl.xlsx.input_sheets.start_sheet import Button

BUTTONS = (
    Button(
        "Solve",
        "Solve",
        "Plans the year from the inputs as they stand, saved or not, and shows Summary.",
        "MacroPlay",
        python="solve",
    ),
    Button(
        "StopSolving",  # Stop alone is a keyword of Basic
        "Stop",
        "Ends a solve early and keeps its best plan, or ends Compare. On Windows, press Esc.",
        "DeclineInvitation",
        vba="AskToStop",
    ),
    Button(
        "CheckInputs",
        "Check inputs",
        "Lists whatever is wrong or doubtful, and each rule that Agreed plan breaks.",
        "Spelling",
        python="check",
    ),
    Button(
        "PrintPlan",
        "Print plan",
        "Prints the summary, the schedule, holidays, overtime and coverage.",
        "FilePrint",
        vba="PrintPlanSheets",
    ),
    Button(
        "PrintWorkerCards",
        "Print worker cards",
        "Prints one page for each worker.",
        "FilePrintPreview",
        vba="PrintEachCard",
    ),
    Button(
        "SaveCards",
        "Save cards",
        "Saves a PDF card and a calendar file for each worker, in a language that you choose.",
        "FileSaveAsPdfOrXps",
        python="cards",
    ),
    Button(
        "KeepThisPlan",
        "Keep this plan",
        "Copies Schedule to Agreed plan, which you may edit and Solve never changes.",
        "AcceptInvitation",
        python="keep",
    ),
    Button(
        "ShowAgreedPlan",
        "Show agreed plan",
        "Puts Agreed plan, with your edits, on the result sheets, ready to print.",
        "Refresh",
        python="show",
    ),
    Button(
        "CompareScenarios",  # Compare alone is a keyword of Basic
        "Compare",
        "Prices each row of Scenarios, with holidays fixed and planned, and shows Comparison.",
        "ChartTypeColumnInsertGallery",
        python="compare",
    ),
    Button(
        "NextYear",
        "Next year",
        "Makes next year's workbook from this plan, and lists what it changed.",
        "FileSaveAs",
        python="next_year",
    ),
)
