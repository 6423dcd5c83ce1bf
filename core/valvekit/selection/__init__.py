"""From a case to a ranking: resolve the fluid, size, assess, rank."""
