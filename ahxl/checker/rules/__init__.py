"""The checker's side of each rule, in a file named as in `ahxl.rules`.

A rule on one worker's year has a function `check(year)`, which yields nothing if it is off.
"""
