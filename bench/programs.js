// Runs pvoigt, and finds or builds each peer.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
export const scratch = mkdtempSync(join(tmpdir(), "pvoigt-peers-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// Otherwise glibc may return NumPy's temporary arrays to the system after each call, and page faults are timed.
process.env.MALLOC_MMAP_THRESHOLD_ = process.env.MALLOC_TRIM_THRESHOLD_ = String(2 ** 28);

const quoted = (...words) => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");

export function pvoigt(...args) {
  const options = { encoding: "utf8", maxBuffer: 2 ** 28, stdio: ["ignore", "pipe", "inherit"] };
  return JSON.parse(execFileSync(process.execPath, [inProject("bin/pvoigt.js"), ...args, "--format", "json"], options));
}

/** The first Python that has the module, and the module's version. A system package may serve only /usr/bin's. */
export function pythonWith(module) {
  for (const python of process.env.PYTHON ? [process.env.PYTHON] : ["python3", "/usr/bin/python3"]) {
    const { status, stdout } = spawnSync(python, ["-c", `import ${module}; print(${module}.__version__)`]);
    if (status === 0) return { python, version: stdout.toString().trim() };
  }
  return undefined;
}

function pythonPeer(label, module, script, ...args) {
  const found = pythonWith(module);
  if (!found) return { name: label(""), install: `pip install ${module}, or apt install python3-${module}` };
  return { name: label(` ${found.version}`), command: quoted(found.python, inProject(script), ...args) };
}

function compiledPeer(name, source, flags, install) {
  const program = join(scratch, source.replace(".c", ""));
  const sources = [inProject("adapters/adapter.c"), inProject(`bench/peers/${source}`)];
  const { status } = spawnSync(process.env.CC ?? "cc", [...sources, "-o", program, ...flags, "-lm"]);
  return status === 0 ? { name, command: quoted(program) } : { name, install };
}

/** Each has a `command`, or else says how to `install` it. */
export function findPeers() {
  const others = "bench/peers/python_peers.py";
  return [
    pythonPeer((version) => `SciPy${version} wofz`, "scipy", "adapters/adapter.py"),
    { ...pythonPeer((version) => `astropy${version} Voigt1D`, "astropy", others, "astropy"), convention: "fwhm" },
    compiledPeer("libcerf", "libcerf.c", ["-O2", "-lcerf"], "apt install gcc libcerf-dev"),
    pythonPeer((version) => `NumPy${version} hum1wei24`, "numpy", others, "hum1wei24"),
    compiledPeer("C hum1wei24, -O3 -march=native", "hum1wei24.c", ["-O3", "-march=native"], "apt install gcc"),
  ];
}
