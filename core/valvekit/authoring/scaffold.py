"""Writing a new plugin package from the template."""

import re
import shutil
import uuid
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from valvekit.files.catalogs import catalog_files, load_catalogs
from valvekit.files.text import StrPath, file_error
from valvekit.model.errors import InputError
from valvekit.model.hardware.catalog import slug
from valvekit.registry.hookspecs import API_VERSION

#: Its files end in .tmpl, so that no tool takes them for source. ``{{key}}`` is filled in.
#: A package is ``common``, with either ``sample`` or ``catalogs``.
_TEMPLATE = Path(__file__).with_name("plugin_template")
_LONGEST_NAME = 40
#: Vendors in valve ids that no plugin is named after.
_RESERVED = ("generic", "inline")


def _words(name: str) -> dict[str, str]:
    """Return the forms of a vendor's name that the template uses."""
    vendor = re.sub(r"(?i)^valvekit[-_]", "", name.strip()).replace("_", "-")
    if len(vendor) > _LONGEST_NAME or not re.fullmatch(r"[A-Za-z0-9]+([- ][A-Za-z0-9]+)*", vendor):
        raise InputError(
            f'"{name[:60]}" cannot name a package. Use up to {_LONGEST_NAME} letters A to Z and '
            'digits, with hyphens between words, like "acme" or "Acme-Flow".'
        )
    plugin = slug(vendor)
    same_name = metadata.entry_points(group="valvekit", name=plugin)
    if plugin in _RESERVED or any(e.dist and e.dist.name == "valvekit" for e in same_name):
        raise InputError(f'valvekit itself uses the name "{plugin}". Choose another.')
    return {
        "vendor": vendor.title() if vendor.islower() else vendor,
        "name": plugin,
        "package": f"valvekit_{plugin.replace('-', '_')}",
        "api": str(API_VERSION),
    }


def _catalogs(paths: Iterable[StrPath]) -> dict[str, Path]:
    """Return sound catalog files by the names that they get in the package."""
    files: dict[str, Path] = {}
    for path in paths:
        load_catalogs(path)
        for file in catalog_files(path):
            # A folder's files are loaded only if they end in .toml and are not hidden.
            first = files.setdefault(f"{file.stem.lstrip('.').lower()}.toml", file)
            if not first.samefile(file):
                raise file_error(file, f"{first} has the same name. Rename one.")
    return files


def _write(part: Path, root: Path, words: dict[str, str]) -> None:
    for template in part.rglob("*.tmpl"):
        place = template.relative_to(part).with_suffix("").as_posix()
        file = root / place.replace("PACKAGE", words["package"])
        file.parent.mkdir(parents=True, exist_ok=True)
        text = re.sub(r"\{\{(\w+)}}", lambda key: words[key[1]], template.read_text("utf-8"))
        file.write_text(text, encoding="utf-8")


def new_plugin(name: str, folder: StrPath = ".", catalogs: Iterable[StrPath] = ()) -> Path:
    """Write the package ``valvekit-NAME`` into a folder, whole or not at all. Return its path.

    It holds copies of these catalog files or folders, or else a made-up catalog and models.
    """
    words, files = _words(name), _catalogs(catalogs)
    target = Path(folder, f"valvekit-{words['name']}")
    # Not from tempfile: on Windows, what is made in its folders stays closed to other users.
    scratch = target.with_name(f".{uuid.uuid4().hex[:12]}")
    try:
        if target.exists() or target.is_symlink():
            raise file_error(target, "this exists already. Remove it, or give another --dir.")
        for part in ("common", "catalogs" if files else "sample"):
            _write(_TEMPLATE / part, scratch, words)
        own = scratch / "src" / words["package"] / "catalogs"
        own.mkdir(exist_ok=True)
        for copy, file in files.items():
            shutil.copyfile(file, own / copy)
        scratch.rename(target)
    except OSError as error:
        cure = "Give --dir a folder that you can write to."
        raise file_error(target, f"cannot be written ({error.strerror}). {cure}") from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    return target
