"""Reading cases, valve lists and catalogs, and writing results."""
