"""Serves a Python call to pvoigt. src/routine/external/driver.ts describes the two files."""

from __future__ import annotations

import ast
import builtins
import importlib
import importlib.machinery
import importlib.util
import json
import math
import numbers
import os
import sys
import time
import traceback
from array import array
from pathlib import Path
from types import ModuleType
from typing import Callable, Sequence

try:
    import numpy as np

    HAS_NUMPY = True
except ImportError:
    HAS_NUMPY = False

Arguments = Sequence[object]
ALIASES = {"np": "numpy"}


class Refusal(Exception):
    """Something that the user can mend, in words."""


def load_source(path: Path) -> ModuleType:
    known = sys.modules.get(path.stem)
    if known and getattr(known, "__file__", None) == str(path):
        return known
    is_binary = path.suffix in (".so", ".pyd")
    name = path.name.split(".")[0] if is_binary else path.stem
    loader = None if is_binary else importlib.machinery.SourceFileLoader(name, str(path))
    spec = importlib.util.spec_from_file_location(name, path, loader=loader)
    if not spec or not spec.loader:
        raise Refusal(f"cannot load {path}; give a Python file")
    module = importlib.util.module_from_spec(spec)
    sys.modules.setdefault(name, module)
    spec.loader.exec_module(module)
    return module


def dotted(node: ast.AST) -> list[str]:
    if isinstance(node, ast.Attribute):
        return (base := dotted(node.value)) and [*base, node.attr]
    return [node.id] if isinstance(node, ast.Name) else []


def imported(name: str, remedy: str) -> ModuleType:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if error.name != name:
            raise
        raise Refusal(f"{sys.executable} knows no {name}; {remedy}") from None


def scope_for(tree: ast.AST, ours: list[str], modules: list[ModuleType], names_help: str) -> dict[str, object]:
    """A dotted name is a source or imports itself. A bare one comes from a source."""
    scope: dict[str, object] = {"pi": math.pi, "sqrt": np.sqrt if HAS_NUMPY else math.sqrt}
    nodes = list(ast.walk(tree))
    bound = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    bound |= {node.arg for node in nodes if isinstance(node, ast.arg)} | {*ours}
    inner = [node.value for node in nodes if isinstance(node, ast.Attribute)]
    for first, *rest in filter(None, (dotted(node) for node in nodes if node not in inner)):
        if first in bound:
            continue
        named = [module for module in modules if module.__name__ == first]
        members = [getattr(module, first) for module in modules if hasattr(module, first)]
        if found := (named + members if rest else members + named):
            scope.setdefault(first, found[0])
        elif rest:
            remedy = "install it, give its file with --source, or name another Python in the variable PYTHON"
            scope[first] = imported(ALIASES.get(first, first), remedy)
        elif first not in scope and not hasattr(builtins, first):
            raise Refusal(f"{first} is not defined; give a function's file with --source, and use {names_help}")
        value = scope.get(first)
        for part in rest:
            if isinstance(value, ModuleType) and not hasattr(value, part):
                imported(f"{value.__name__}.{part}", "check the name")
            value = getattr(value, part, None)
    return scope


def to_number(result: object) -> complex:
    """A float, unless the result is complex."""
    if HAS_NUMPY and isinstance(result, np.ndarray) and result.size == 1:
        result = result.item()
    if isinstance(result, numbers.Complex) and not isinstance(result, numbers.Real):
        return complex(result)
    if hasattr(result, "__float__"):
        return float(result.__float__())
    raise Refusal(f"it returned {type(result).__name__}, where a number is due")


class Routine:
    """Calls the expression with an array and scalars, with arrays throughout, or point by point: whichever works."""

    def __init__(self, function: Callable[..., object], uses_z: bool) -> None:
        self.function = function
        self.uses_z = uses_z
        self.ways = ["array", "arrays", "scalars"] if HAS_NUMPY else ["scalars"]

    def arguments(self, way: str, at: array[float], fixed: Sequence[float]) -> list[Arguments]:
        """Fresh for each call, since the routine may write to them."""
        if way == "scalars":
            return [(x, *fixed, complex(x, fixed[0])) if self.uses_z else (x, *fixed) for x in at]
        xs = np.array(at)
        others = [np.full(len(at), value) if way == "arrays" else np.float64(value) for value in fixed]
        return [(xs, *others, xs + 1j * fixed[0]) if self.uses_z else (xs, *others)]

    def attempt(self, way: str, at: array[float], fixed: Sequence[float]) -> tuple[bytes, bytes]:
        results = [self.function(*arguments) for arguments in self.arguments(way, at, fixed)]
        if way == "scalars":
            values = [result if type(result) is float else to_number(result) for result in results]
            imag = [value.imag for value in values] if any(type(value) is complex for value in values) else []
            return array("d", [value.real for value in values]).tobytes(), array("d", imag).tobytes()
        row = np.asarray(results[0])
        if row.size != len(at) or row.dtype.kind not in "fciu":
            raise Refusal(f"it returned {row.size} values of type {row.dtype} for {len(at)} points")
        return row.real.astype(float).tobytes(), row.imag.astype(float).tobytes() if row.dtype.kind == "c" else b""

    def evaluate(self, at: array[float], fixed: Sequence[float]) -> tuple[bytes, bytes]:
        errors: list[Exception] = []
        for way in self.ways:
            try:
                values = self.attempt(way, at, fixed)
            except Exception as error:
                errors.append(error)
                continue
            if errors:
                self.ways = self.ways[len(errors):]
            return values
        # Where a scalar is simply the wrong type, the array's error says more.
        raise errors[0 if isinstance(errors[-1], (TypeError, AttributeError, IndexError)) else -1]

    def time(self, rows: list[tuple[array[float], array[float]]]) -> float:
        function = self.function
        calls = [arguments for at, fixed in rows for arguments in self.arguments(self.ways[0], at, fixed)]
        start = time.perf_counter()
        for arguments in calls:
            function(*arguments)
        return time.perf_counter() - start


def load(folder: Path) -> Routine:
    settings = json.loads((folder / "settings.json").read_text(encoding="utf-8"))
    sources = [Path(path) for path in settings["sources"]]
    sys.argv = sys.argv[:1]
    sys.path[:0] = [*(str(path.parent) for path in sources), os.getcwd()]
    ours = [settings["along"], *settings["scalars"], *(["z"] if settings["uses_z"] else [])]
    tree = ast.parse(f"({settings['expression']}\n)", "the call", "eval")
    scope = scope_for(tree, ours, [load_source(path) for path in sources], settings["names_help"])
    code = compile(f"lambda {', '.join(ours)}: ({settings['expression']}\n)", "the call", "eval")
    return Routine(eval(code, scope), settings["uses_z"])


def answer(routine: Routine, folder: Path) -> None:
    request = array("d", (folder / "request").read_bytes())
    seconds, points, width = request[0], int(request[2]), int(request[3]) + 1
    rows = []
    first = len(request) - points
    for head in range(4, len(request) - points, width):
        end = first + int(request[head])
        rows.append((request[first:end], request[head + 1:head + width]))
        first = end
    # This first pass is not timed, since it may import or compile.
    parts = [routine.evaluate(at, fixed) for at, fixed in rows]
    is_complex = any(imag for _, imag in parts)
    chunks = [array("d", [is_complex]).tobytes(), *(real for real, _ in parts)]
    chunks += [imag or bytes(len(real)) for real, imag in parts if is_complex]
    times = array("d")
    last = time.perf_counter() + seconds
    while seconds > 0 and (not times or time.perf_counter() < last):
        times.append(routine.time(rows))
    (folder / "answer").write_bytes(b"".join(chunks) + times.tobytes())


def report(error: BaseException) -> None:
    *place, summary = "".join(traceback.format_exception_only(type(error), error)).strip().splitlines()
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != __file__]
    trace = traceback.format_list([frame for frame in frames if frame.line][-3:])
    lines = [str(error)] if isinstance(error, Refusal) else [summary, *"".join(trace).splitlines(), *place[:6]]
    os.write(1, f"\npvoigt-failed {json.dumps([line[:400] for line in lines])}\n".encode())


def serve(folder: Path) -> None:
    orders = os.fdopen(os.dup(0), "rb", 0)
    # The user's code gets no input of ours, and its output cannot land inside a reply.
    sys.stdin = open(os.devnull)
    sys.stdout = sys.stderr
    routine = None
    while routine is None or orders.read(1):
        try:
            if routine is None:
                routine = load(folder)
            else:
                answer(routine, folder)
            os.write(1, b"\npvoigt-done\n")
        except (Exception, SystemExit) as error:
            report(error)
            if routine is None:
                return


if __name__ == "__main__":
    if HAS_NUMPY:
        np.seterr(all="ignore")
    serve(Path(sys.argv[1]))
