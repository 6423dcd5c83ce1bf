"""Vendor-neutral sizing and selection of control valves."""

from valvekit.files.cases import load_case, load_policy, parse_case, save_case
from valvekit.files.catalogs import load_catalogs, user_catalog_paths
from valvekit.model.case import Case
from valvekit.model.errors import InputError, PluginError, PluginWarning, ValvekitError
from valvekit.registry.hookspecs import hookimpl
from valvekit.registry.registry import Registry

__all__ = [
    "Case",
    "InputError",
    "PluginError",
    "PluginWarning",
    "Registry",
    "ValvekitError",
    "hookimpl",
    "load_case",
    "load_catalogs",
    "load_policy",
    "parse_case",
    "save_case",
    "user_catalog_paths",
]
