"""The TOML files that ship inside the package."""

from pathlib import Path
from typing import Any

import tomli

DATA = Path(__file__).parent / "data"


def read_data(name: str) -> dict[str, Any]:
    """Parse one of them."""
    return tomli.loads((DATA / name).read_text(encoding="utf-8"))
