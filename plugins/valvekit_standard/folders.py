"""Where this plugin's catalogs are: inside the package when installed, else in the checkout."""

from pathlib import Path

_PACKAGED = Path(__file__).parent / "catalogs"
CATALOGS = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[2] / "catalogs" / "generic"
