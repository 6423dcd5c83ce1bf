"""Flow through valves, on arrays: capacity, the travel for a flow, and the installed curve."""
