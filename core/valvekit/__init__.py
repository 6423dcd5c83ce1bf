"""Vendor-neutral sizing and selection of control valves."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from valvekit.api import curves, rate, results_table, select, select_many, size
    from valvekit.files.cases import load_case, load_policy, parse_case
    from valvekit.files.catalogs import load_catalogs, user_catalog_paths
    from valvekit.files.lists.mapping import load_mapping
    from valvekit.files.lists.reader import load_list, parse_list
    from valvekit.model.duties.case import Case
    from valvekit.model.errors import InputError, PluginError, PluginWarning, ValvekitError
    from valvekit.model.results.candidate import Candidate
    from valvekit.model.results.findings import Finding
    from valvekit.model.results.rating import Curves, Rating
    from valvekit.model.results.selection import Failure, Selection
    from valvekit.registry.hookspecs import hookimpl
    from valvekit.registry.registry import Registry
    from valvekit.report.case_file import save_case

    __version__: str
else:
    # Each name is imported when first used, so that the command can set its process up before that.
    _MODULES = {
        "api": "curves rate results_table select select_many size",
        "files.cases": "load_case load_policy parse_case",
        "files.catalogs": "load_catalogs user_catalog_paths",
        "files.lists.mapping": "load_mapping",
        "files.lists.reader": "load_list parse_list",
        "model.duties.case": "Case",
        "model.errors": "InputError PluginError PluginWarning ValvekitError",
        "model.results.candidate": "Candidate",
        "model.results.findings": "Finding",
        "model.results.rating": "Curves Rating",
        "model.results.selection": "Failure Selection",
        "registry.hookspecs": "hookimpl",
        "registry.registry": "Registry",
        "report.case_file": "save_case",
    }
    _HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return import_module("valvekit.selection.results.selection").version()
        if not name.startswith("_"):
            import_module("valvekit.api")  # which also brings the packages below into reach
        if name in _HOMES:
            globals()[name] = getattr(import_module(f"valvekit.{_HOMES[name]}"), name)
        elif name == "report":
            import_module("valvekit.report")
        if name not in globals():
            raise AttributeError(f"module 'valvekit' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Candidate",
    "Case",
    "Curves",
    "Failure",
    "Finding",
    "InputError",
    "PluginError",
    "PluginWarning",
    "Rating",
    "Registry",
    "Selection",
    "ValvekitError",
    "__version__",
    "curves",
    "hookimpl",
    "load_case",
    "load_catalogs",
    "load_list",
    "load_mapping",
    "load_policy",
    "parse_case",
    "parse_list",
    "rate",
    "results_table",
    "save_case",
    "select",
    "select_many",
    "size",
    "user_catalog_paths",
]
