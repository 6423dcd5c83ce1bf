"""Hook specifications, the classes that plugins extend, and the registry."""
