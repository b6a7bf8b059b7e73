"""Compares scenarios: prices each row of `Scenarios`, with holidays planned and with them fixed.

A scenario edits the input tables (`editing`), which then go through the same checks and solver as
any others. `run.compare` is the way in.
"""
