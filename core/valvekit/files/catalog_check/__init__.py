"""Checking catalogs: every error, and every likely slip, in one run."""

from valvekit.files.catalog_check.checks import check_catalog, check_catalogs
from valvekit.files.catalog_check.report import CatalogIssue, CatalogReport

__all__ = ["CatalogIssue", "CatalogReport", "check_catalog", "check_catalogs"]
