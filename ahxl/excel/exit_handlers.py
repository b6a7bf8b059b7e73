"""Remove the handlers that importing xlwings registers for Python's exit.

On Windows one force-ends every Excel that has no window, whoever started it. On a Mac one runs any
macro called CleanUp in every Excel, which in our workbook shows the error of a Python that failed.
"""

import atexit
import sys
from importlib import import_module

WINDOWS, MAC = "xlwings._xlwindows", "xlwings._xlmac"
HANDLER = "cleanup"

# Code for the macros to run after xlwings has loaded and before ahxl does, which may fail.
REMOVE_ON_WINDOWS = (
    "import atexit, sys; "
    f"atexit.unregister(getattr(sys.modules.get('{WINDOWS}'), '{HANDLER}', None))"
)
# Code for a Python that only tries an import: no handler can be registered after it.
ALLOW_NONE = "import atexit; atexit.register = lambda handler, *_, **__: handler"


def remove(*modules: str) -> None:
    """Load xlwings, if Excel has not done so, and unregister the handlers of these modules."""
    try:
        import_module("xlwings")
    finally:  # an import that fails half way has registered them too
        for name in modules:
            if handler := getattr(sys.modules.get(name), HANDLER, None):
                atexit.unregister(handler)
