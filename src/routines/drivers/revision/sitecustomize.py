"""Python runs this at its start, for a routine at a git revision. src/routines/revision/ describes the whole.

A module that would come from the work tree, as under `pip install -e`, comes from the revision's copy instead.
"""

from __future__ import annotations

import atexit
import importlib.machinery
import importlib.util
import os
import sys
from importlib.machinery import ModuleSpec
from typing import Sequence

WORK_TREE, COPY, LOG = (os.environ[f"PVOIGT_{name}"] for name in ("WORK_TREE", "COPY", "LOADED"))
HERE = os.path.dirname(os.path.abspath(__file__))


def is_within(folder: str, path: str) -> bool:
    return (path + os.sep).startswith(folder + os.sep)


def counterpart(path: str, tree: str, other_tree: str) -> str | None:
    """The same path in the other tree, if it exists there."""
    real = os.path.realpath(path)
    if not is_within(tree, real) or tree == WORK_TREE and is_within(COPY, real):
        return None
    other = other_tree + real[len(tree):]
    return other if os.path.exists(other) else None


def in_copy(path: str) -> str:
    return counterpart(path, WORK_TREE, COPY) or path


class RevisionFinder:
    """Asks the other finders, and moves what they find."""

    def find_spec(self, name: str, path: Sequence[str] | None = None, target: object = None) -> ModuleSpec | None:
        others = (finder for finder in sys.meta_path if finder is not self and hasattr(finder, "find_spec"))
        spec = next(filter(None, (finder.find_spec(name, path) for finder in others)), None)
        if spec is None:
            return None
        folders = spec.submodule_search_locations
        if spec.has_location and spec.origin and in_copy(spec.origin) != spec.origin:
            spec = importlib.util.spec_from_file_location(name, in_copy(spec.origin))
        moved = [in_copy(folder) for folder in folders or []]
        # Only the work tree has a package's generated files, such as _version.py, so it is searched last.
        today = list(filter(None, (counterpart(folder, COPY, WORK_TREE) for folder in moved)))
        if spec and today:
            spec.submodule_search_locations = moved + today
        return spec


def report_modules() -> None:
    files = (getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values()))
    with open(LOG, "a", encoding="utf-8") as log:
        log.writelines(f"{os.path.abspath(file)}\n" for file in files if isinstance(file, str))


def run_hidden_sitecustomize() -> None:
    spec = importlib.machinery.PathFinder.find_spec("sitecustomize", sys.path)
    if spec and spec.loader:
        spec.loader.exec_module(importlib.util.module_from_spec(spec))


sys.path[:] = [in_copy(folder) for folder in sys.path if os.path.abspath(folder) != HERE]
sys.meta_path.insert(0, RevisionFinder())
atexit.register(report_modules)
run_hidden_sitecustomize()
