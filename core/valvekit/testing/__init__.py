"""Holding a plugin to the contract, from its own tests. None of this needs pytest."""

from valvekit.testing.checking import assert_plugin_ok, check_plugin
from valvekit.testing.report import Breach, PluginReport

__all__ = ["Breach", "PluginReport", "assert_plugin_ok", "check_plugin"]
