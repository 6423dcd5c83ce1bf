"""The local page and its JSON API. It calls the public API, and holds no engineering."""

from valvekit.web.app import create_app

__all__ = ["create_app"]
