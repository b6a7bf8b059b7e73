"""Workbooks on disk: reading them, and writing them with the planner's own work kept."""
