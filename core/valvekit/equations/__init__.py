"""Pure NumPy functions in SI units, one published method to a module."""
