"""The built-in rules. Each function yields flags over a sheet of valves and points."""
