"""What a planner does as the year goes by: keep a plan, and start the next year."""
