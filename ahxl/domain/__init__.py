"""The frozen types that every other package shares: the problem, the plan and the errors."""
