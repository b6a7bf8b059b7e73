"""One cell: from what a planner typed to a clean value."""
