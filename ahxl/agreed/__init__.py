"""The agreed plan: its holidays as periods, and what a replan keeps, warns of and changes."""

from ahxl.agreed.messages import Change, changes, holiday_warnings, past_warnings, sentence
from ahxl.agreed.periods import as_agreed

__all__ = ["Change", "as_agreed", "changes", "holiday_warnings", "past_warnings", "sentence"]
