"""Imports the files of --source: each from its own text, and within its package if it has one."""

from __future__ import annotations

import functools
import importlib
import importlib.util
import re
import sys
from importlib.machinery import ModuleSpec, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType


class FreshLoader(SourceFileLoader):
    """A cached .pyc passes for the source if that was changed within a second and kept its size."""

    def get_code(self, fullname: str) -> CodeType:
        code: CodeType = compile(Path(self.path).read_bytes(), self.path, "exec", dont_inherit=True)
        return code


class GivenFirst:
    """Makes every import of a given source's name find that source."""

    def __init__(self, paths: dict[str, Path]) -> None:
        self.paths = paths

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        file = self.paths.get(name)
        if file is None:
            return None
        loader = None if file.suffix in (".so", ".pyd") else FreshLoader(name, str(file))
        return importlib.util.spec_from_file_location(name, file, loader=loader)


def imported_by(path: Path) -> set[str]:
    """The outermost names that a file imports."""
    return {name.decode() for name in re.findall(rb"^\s*(?:from|import) +(\w+)", path.read_bytes(), re.MULTILINE)}


@functools.lru_cache(maxsize=None)
def packages_around(path: Path) -> list[Path]:
    """The folders of the packages that hold a file, the outermost first."""
    dots = [len(found) for found in re.findall(rb"^\s*from (\.+)", path.read_bytes(), re.MULTILINE)]
    # A folder needs no __init__.py, so the file's own imports may be all that shows its package.
    names = imported_by(path)
    dots += [
        depth + 1
        for depth, folder in enumerate(path.parents)
        if folder.name in names and not any((folder / (folder.name + end)).exists() for end in ("", ".py"))
        and (depth > 0 and (folder / "__init__.py").exists() or importlib.util.find_spec(folder.name) is None)
    ][:1]
    folders: list[Path] = []
    for depth, folder in enumerate(path.parents):
        if depth >= max(dots, default=0) and not (folder / "__init__.py").exists():
            break
        folders.insert(0, folder)
    return folders


def full_name(path: Path) -> str:
    own = [] if path.stem == "__init__" else [path.name.split(".")[0] if path.suffix != ".py" else path.stem]
    return ".".join(part.replace(".", "_") for part in [*(folder.name for folder in packages_around(path)), *own])


def load(path: Path) -> ModuleType:
    name, folders = full_name(path), packages_around(path)
    known = set(sys.modules)
    try:
        module = importlib.import_module(name)
        if getattr(module, "__file__", None) == str(path):
            return module
    except Exception:
        if not folders:
            raise
        # A package's __init__ often needs much that this file does not, so it gets a second try without them.
        for other in set(sys.modules) - known:
            if other.split(".")[0] == name.split(".")[0]:
                del sys.modules[other]
        for depth, folder in enumerate(folders[:name.count(".")]):
            package = ModuleType(".".join(name.split(".")[:depth + 1]))
            package.__path__ = [str(folder)]
            sys.modules.setdefault(package.__name__, package)
    # Here its name may also be that of a module which is in use already.
    spec = GivenFirst({name: path}).find_spec(name)
    assert spec and spec.loader
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(name, module)
    spec.loader.exec_module(module)
    return module


def load_sources(paths: list[Path], folders: list[str]) -> list[ModuleType]:
    roots = [[*packages_around(path), path][0].parent for path in paths]
    sys.path[:0] = [*map(str, roots), *folders]
    sys.path += [str(path.parent) for path in paths]
    # A script in a folder of examples imports its project from further up.
    sys.path += [
        str(folder)
        for path in paths
        for folder in list(path.parents)[1:4]
        if any((folder / end).exists() for name in imported_by(path) for end in (f"{name}/__init__.py", f"{name}.py"))
    ]
    finder = GivenFirst({full_name(path): path for path in paths})
    sys.meta_path.insert(0, finder)
    return [load(path) for path in paths]
