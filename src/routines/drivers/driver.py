"""Serves a Python call to pvoigt. src/routines/external/driver.ts describes the channel and the two files."""

from __future__ import annotations

import ast
import builtins
import importlib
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
from typing import Callable, Sequence, Tuple

from pvoigt_sources import load_sources

try:
    import numpy as np

    HAS_NUMPY = True
except ImportError:
    HAS_NUMPY = False

Arguments = Sequence[object]
Row = Tuple["array[float]", "array[float]"]
ALIASES = {"np": "numpy", "jnp": "jax.numpy"}
HERE = Path(__file__).parent
CHANNEL = 3
HEADER_SIZE = 7
INPUT_KINDS = ["array", "arrays", "scalars", "packed"]
FRAMEWORKS = ["jax", "torch", "numba"]
# Shorter passes are repeated within a sample, since some clocks tick in microseconds.
SHORTEST_SAMPLE = 1e-4


class Refusal(Exception):
    """Something that the user can mend, in words."""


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
    bound |= {node.asname or node.name.split(".")[0] for node in nodes if isinstance(node, ast.alias)}
    bound |= {node.name for node in nodes if isinstance(node, (ast.FunctionDef, ast.ClassDef))}
    inner = [node.value for node in nodes if isinstance(node, ast.Attribute)]
    for first, *rest in filter(None, (dotted(node) for node in nodes if node not in inner)):
        if first in bound:
            continue
        named = [module for module in modules if module.__name__.rpartition(".")[2] == first]
        members = [getattr(module, first) for module in modules if hasattr(module, first)]
        if found := (named + members if rest else members + named):
            scope.setdefault(first, found[0])
        elif "*" in bound and first not in ALIASES:
            continue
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


def finished(result: object) -> object:
    """A result in NumPy's terms. Converting it makes a lazy or asynchronous array do its work."""
    if isinstance(result, (tuple, list)):
        return tuple(map(finished, result)) if isinstance(result, tuple) else list(map(finished, result))
    if hasattr(result, "detach") and hasattr(result, "cpu"):
        result = result.detach().cpu()
    is_foreign = HAS_NUMPY and hasattr(result, "__array__") and not isinstance(result, (np.ndarray, np.generic))
    return np.asarray(result) if is_foreign else result


def is_finished(result: object) -> bool:
    if isinstance(result, (tuple, list)):
        return all(map(is_finished, result))
    return isinstance(result, numbers.Number) or HAS_NUMPY and isinstance(result, np.ndarray)


def to_number(result: object) -> complex:
    """A float, unless the result is complex or a pair."""
    if HAS_NUMPY and isinstance(result, np.ndarray) and result.size == 2:
        result = list(result.flat)
    if isinstance(result, (tuple, list)) and len(result) == 2:
        return complex(to_number(result[0]).real, to_number(result[1]).real)
    if isinstance(result, tuple):
        raise Refusal(f"it returned {len(result)} things; choose one, by ending the call in [0] for the first")
    if HAS_NUMPY and isinstance(result, np.ndarray) and result.size == 1:
        result = result.item()
    if isinstance(result, numbers.Complex) and not isinstance(result, numbers.Real):
        return complex(result)
    if hasattr(result, "__float__"):
        return float(result.__float__())
    raise Refusal(f"it returned {type(result).__name__}, where a number is due")


def to_number_when_finished(result: object) -> object:
    return to_number(finished(result))


class Routine:
    """Calls the expression with an array and scalars, with arrays only, point by point, or on all rows at once."""

    def __init__(self, function: Callable[..., object], uses_z: bool) -> None:
        self.function = function
        self.uses_z = uses_z
        self.has_row_for_each_point = False
        self.may_be_lazy = False

    def arguments(self, kind: str, rows: list[Row]) -> list[Arguments]:
        """For one row, or for all that are packed. Fresh for each call, since the routine may write to them."""
        at, fixed = rows[0]
        if kind == "scalars":
            return [(x, *fixed, complex(x, fixed[0])) if self.uses_z else (x, *fixed) for x in at]
        if not HAS_NUMPY:
            raise Refusal("without NumPy it gets no array")
        xs = np.frombuffer(bytearray(b"".join(at for at, _ in rows)))
        if kind == "array":
            others = list(np.array(fixed))
        else:
            scalars = np.frombuffer(b"".join(fixed for _, fixed in rows)).reshape(len(rows), -1)
            others = [np.repeat(column, [len(at) for at, _ in rows]) for column in scalars.T]
        return [(xs, *others, xs + 1j * others[0]) if self.uses_z else (xs, *others)]

    def evaluate(self, kind: str, rows: list[Row]) -> tuple[bytes, bytes]:
        count = sum(len(at) for at, _ in rows)
        results = [self.function(*arguments) for arguments in self.arguments(kind, rows)]
        self.may_be_lazy = self.may_be_lazy or not is_finished(results[0])
        if self.may_be_lazy:
            results = list(map(finished, results))
        if kind == "scalars":
            values = [result if type(result) is float else to_number(result) for result in results]
            imag = [value.imag for value in values] if any(type(value) is complex for value in values) else []
            return array("d", [value.real for value in values]).tobytes(), array("d", imag).tobytes()
        row = np.asarray(results[0])
        if row.size == 2 * count and 2 in row.shape and row.dtype.kind in "fiu":
            # Two points cannot show which axis holds Re w and Im w, so the last longer row decides.
            if count > 2:
                self.has_row_for_each_point = row.shape[-1] == 2
            parts = row.reshape(-1, 2).T if self.has_row_for_each_point else row.reshape(2, -1)
            return parts[0].astype(float).tobytes(), parts[1].astype(float).tobytes()
        if row.size != count or row.dtype.kind not in "fciu" or isinstance(results[0], tuple) and row.ndim > 1:
            raise Refusal(f"it returned {row.size} values of type {row.dtype} for {count} points")
        return row.real.astype(float).tobytes(), row.imag.astype(float).tobytes() if row.dtype.kind == "c" else b""

    def time(self, kind: str, groups: list[list[Row]], passes: int) -> float:
        function = self.function
        calls = [arguments for rows in groups * passes for arguments in self.arguments(kind, rows)]
        wait = to_number_when_finished if kind == "scalars" else finished
        start = time.perf_counter()
        if self.may_be_lazy:
            for arguments in calls:
                wait(function(*arguments))
        else:
            for arguments in calls:
                function(*arguments)
        return time.perf_counter() - start


def load(folder: Path) -> Routine:
    settings = json.loads((folder / "settings.json").read_text(encoding="utf-8"))
    sys.argv = sys.argv[:1]
    modules = load_sources([Path(path) for path in settings["sources"]], settings["folders"])
    ours = [settings["along"], *settings["scalars"], *(["z"] if settings["uses_z"] else [])]
    setup = ast.parse(settings["setup"], "--setup")
    call = ast.parse(f"({settings['expression']}\n)", "the call")
    scope = scope_for(ast.Module(setup.body + call.body, []), ours, modules, settings["names_help"])
    exec(compile(setup, "--setup", "exec"), scope)
    code = compile(f"lambda {', '.join(ours)}: ({settings['expression']}\n)", "the call", "eval")
    return Routine(eval(code, scope), settings["uses_z"])


def answer(routine: Routine, folder: Path) -> None:
    request = array("d", (folder / "request").read_bytes())
    seconds, points, width = request[1], int(request[3]), int(request[4]) + 1
    kind = INPUT_KINDS[int(request[6])]
    rows = []
    first = len(request) - points
    for head in range(HEADER_SIZE, len(request) - points, width):
        end = first + int(request[head])
        rows.append((request[first:end], request[head + 1:head + width]))
        first = end
    # This first pass is not timed, since it may import or compile.
    groups = [rows] if kind == "packed" else [[row] for row in rows]
    parts = [routine.evaluate(kind, group) for group in groups]
    is_complex = any(imag for _, imag in parts)
    chunks = [array("d", [request[0] / 2, is_complex]).tobytes(), *(real for real, _ in parts)]
    chunks += [imag or bytes(len(real)) for real, imag in parts if is_complex]
    times = array("d")
    last = time.perf_counter() + seconds
    passes = 1
    while seconds > 0 and (not times or time.perf_counter() < last):
        taken = routine.time(kind, groups, passes)
        if taken < SHORTEST_SAMPLE:
            passes *= 2
        else:
            times.append(taken / passes)
    times.append(2 + (2 if is_complex else 1) * points + len(times))
    (folder / "answer").write_bytes(b"".join(chunks) + times.tobytes())


def report(error: BaseException, folder: Path) -> None:
    first, *further = (error.msg if isinstance(error, SyntaxError) else str(error)).strip().splitlines() or [""]
    summary = first if isinstance(error, Refusal) else f"{type(error).__name__}: {first}".strip(": ")
    if isinstance(error, ModuleNotFoundError):
        summary += f"; install it for {sys.executable}, or name another Python in the variable PYTHON"
    if isinstance(error, SyntaxError):
        further = "".join(traceback.format_exception_only(type(error), error)).splitlines()[:-1]
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if Path(frame.filename).parent != HERE]
    trace = traceback.format_list([frame for frame in frames if frame.line][-3:])
    lines = [summary, *further[:6], *"".join(trace).splitlines()]
    (folder / "failure").write_text("\n".join(line[:400] for line in lines), "utf-8", "replace")


def report_loaded(folder: Path) -> None:
    # By kind of __dict__, since asking a lazy module for an attribute would import it.
    files = [getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values())]
    loaded = {
        "files": [os.path.abspath(file) for file in files if isinstance(file, str)],
        "frameworks": [name for name in FRAMEWORKS if name in sys.modules],
    }
    (folder / "loaded").write_text(json.dumps(loaded), "utf-8")


def serve(folder: Path) -> None:
    routine = None
    module_count = 0
    while routine is None or os.read(CHANNEL, 1):
        try:
            if routine is None:
                routine = load(folder)
            else:
                answer(routine, folder)
        except (Exception, SystemExit) as error:
            report(error, folder)
        if len(sys.modules) != module_count:
            module_count = len(sys.modules)
            report_loaded(folder)
        os.write(CHANNEL, b"\n")
        if routine is None:
            return


if __name__ == "__main__":
    if HAS_NUMPY:
        np.seterr(all="ignore")
    serve(Path(sys.argv[1]))
