"""Sphinx settings."""

import sys
from importlib import metadata
from pathlib import Path

HERE = Path(__file__).parent
sys.path[:0] = [str(HERE / "_ext"), str(HERE.parent / "tests")]

project = "valvekit"
release = metadata.version("valvekit")
copyright = "The valvekit contributors"
extensions = ["myst_parser", "sphinx.ext.autodoc", "generate"]
exclude_patterns = ["_build", "_generated"]
html_theme = "furo"
default_role = "literal"
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "none"
