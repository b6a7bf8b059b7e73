"""One file for each input sheet: its fields, its checks and its part of the `Problem`."""
