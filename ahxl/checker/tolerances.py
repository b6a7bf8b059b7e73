"""How far, in hours, a figure may miss its limit: room for rounding, far below a minute."""

WEEK = 1e-5  # one worker's week, or an average of weeks
YEAR = 5e-4  # one worker's year
STAFF = 5e-3  # one week, summed over any number of workers
