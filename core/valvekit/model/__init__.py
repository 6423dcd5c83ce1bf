"""Frozen models, result types, units and errors. Inside, everything is SI and absolute."""
