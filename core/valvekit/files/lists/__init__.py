"""Valve lists: reading them as engineers keep them, and writing their results."""
