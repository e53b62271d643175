// Runs pvoigt, and finds each peer.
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

const BINARY = inProject("bin/pvoigt.js");
const NATIVE = "-O3 -march=native";

const LIMITS = inProject("bench/peers/limits.c");

export function pvoigt(...args) {
  const options = { encoding: "utf8", maxBuffer: 2 ** 28, stdio: ["ignore", "pipe", "inherit"] };
  return JSON.parse(execFileSync(process.execPath, [BINARY, ...args, "--format", "json"], options));
}

/** The first Python that has the module, and the module's version. A system package may serve only /usr/bin's. */
function pythonWith(module) {
  for (const python of process.env.PYTHON ? [process.env.PYTHON] : ["python3", "/usr/bin/python3"]) {
    const { status, stdout } = spawnSync(python, ["-c", `import ${module}; print(${module}.__version__)`]);
    if (status === 0) return { python, version: stdout.toString().trim() };
  }
  return undefined;
}

export const PYTHONS = Object.fromEntries(["scipy", "astropy", "numpy"].map((module) => [module, pythonWith(module)]));

function pythonPeer(label, module, call, ...sources) {
  const found = PYTHONS[module];
  if (!found) return { name: label(""), install: `pip install ${module}, or apt install python3-${module}` };
  return {
    name: label(` ${found.version}`),
    python: found.python,
    args: ["--python", call, ...sources.flatMap((path) => ["--source", path])],
  };
}

function compiledPeer(name, flag, call, source, flags, install, cc = "cc") {
  const args = [flag, call, "--source", source, "--flags", flags];
  const { status } = spawnSync(process.execPath, [BINARY, "eval", ...args], { env: { ...process.env, CC: cc } });
  return status === 0 ? { name, args, cc } : { name, install };
}

export function exported(name) {
  execFileSync(process.execPath, [BINARY, "export", "-o", join(scratch, name)]);
  return join(scratch, name);
}

/** Each has the `args` that name it to pvoigt, or else says how to `install` it. */
export function findPeers() {
  const [header, module] = [exported("pvoigt.h"), exported("pvoigt.f90")];
  const astropy = inProject("bench/peers/astropy_peer.py");
  return [
    pythonPeer((version) => `SciPy${version} wofz`, "scipy", "scipy.special.wofz(z).real"),
    pythonPeer(
      (version) => `astropy${version} Voigt1D`,
      "astropy",
      "profile(offset, gaussian_fwhm, lorentzian_fwhm)",
      astropy,
    ),
    compiledPeer("libcerf", "--c", "re_w_of_z(x, y)", "cerf.h", "-lcerf", "apt install gcc libcerf-dev"),
    compiledPeer(
      "C hum1wei24, native",
      "--c",
      "voigt_row(n, x, y, out)",
      inProject("bench/peers/hum1wei24.c"),
      NATIVE,
      "apt install gcc",
    ),
    compiledPeer("a bare division, native", "--c", "bare_row(n, x, y, out)", LIMITS, NATIVE, "apt install gcc"),
    ...[
      ["native", NATIVE],
      ["-O2", ""],
    ].flatMap(([how, flags]) => [
      compiledPeer(`exported C row, ${how}`, "--c", "pvoigt_fast_row(n, x, y, out)", header, flags, "apt install gcc"),
      compiledPeer(
        `exported C row, Clang, ${how}`,
        "--c",
        "pvoigt_fast_row(n, x, y, out)",
        header,
        flags,
        "apt install clang",
        "clang",
      ),
      compiledPeer(
        `exported Fortran row, ${how}`,
        "--fortran",
        "pvoigt_fast_row(x, y, out)",
        module,
        flags,
        "apt install gfortran",
      ),
    ]),
    // A y that changes in its last digits keeps the compiler from taking its work out of the loop.
    compiledPeer(
      "exported C, a new y each call, -O2",
      "--c",
      "pvoigt_fast(x, y * (1 + 1e-12 * x))",
      header,
      "",
      "apt install gcc",
    ),
    compiledPeer("exported C reference, -O2", "--c", "pvoigt_faddeeva(x, y, &re, &im)", header, "", "apt install gcc"),
    pythonPeer((version) => `exported NumPy${version}`, "numpy", "fast(x, y)", exported("pvoigt.py")),
  ];
}

/** The same for both parts of w. */
export function findComplexPeers() {
  const header = exported("pvoigt.h");
  const inC = (name, call, source, flags, cc) =>
    compiledPeer(name, "--c", call, source, flags, `apt install ${cc ?? "gcc"}`, cc);
  const row = "pvoigt_fast_w_row(n, x, y, re, im)";
  return [
    pythonPeer((version) => `SciPy${version} wofz`, "scipy", "scipy.special.wofz(z)"),
    compiledPeer("libcerf w_of_z", "--c", "w_of_z(z)", "cerf.h", "-lcerf", "apt install gcc libcerf-dev"),
    inC("exported C row, native", row, header, NATIVE),
    inC("exported C row, Clang, native", row, header, NATIVE, "clang"),
    inC("exported C row, -O2", row, header, ""),
    inC("exported C, a new y each call, -O2", "pvoigt_fast_w(x, y * (1 + 1e-12 * x), &re, &im)", header, ""),
    inC("Humlíček's w4 in C, likewise", "w4(x, y * (1 + 1e-12 * x))", LIMITS, "-fcx-limited-range"),
    pythonPeer((version) => `exported NumPy${version}`, "numpy", "fast_w(x, y)", exported("pvoigt.py")),
  ];
}
