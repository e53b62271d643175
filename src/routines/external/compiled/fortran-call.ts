import type { Expression } from "../../language.js";
import { outputsOf } from "./c-call.js";
import { DECLARATION } from "./fortran-units.js";

const USE = /^\s*use\b(?!\s*=)/i;

function rowStatements(expression: Expression, setup: string): string[] {
  const { text, form, along, names, scalars } = expression;
  const outputs = outputsOf(expression);
  // A routine may write to its arguments, so each point gets them afresh.
  const settings = ["n = pvoigt_n", ...scalars.map(({ name }, i) => `${name} = pvoigt_head(${i + 2})`)];
  const marked = (statement: string): string[] => ['# 1 "the call"', statement.replace(/\s*(&\s*)?\n\s*&?/g, " ")];
  const action = marked(/^(call\s|\w+\s*(\([^()]*\)\s*)?=)/i.test(text) ? text : `call ${text}`);
  if (form === "row") {
    // The setup's own arrays get copies, and ours point at the driver's.
    const isOwn = (name: string): boolean => new RegExp(`\\b${name}\\b`, "i").test(setup);
    const takes = ([name, store]: string[]): string =>
      isOwn(name)
        ? `if (allocated(${name})) deallocate(${name}); allocate(${name}(pvoigt_n)); ${name}(:) = ${store}`
        : `${name} => ${store}`;
    const gives = outputs
      .filter(([name]) => isOwn(name))
      .flatMap(([name, store]) => (name === "out" ? keeping(name, ":") : `${store}(:) = ${name}`));
    return [...[[along, "pvoigt_at"], ...outputs].map(takes), ...settings, ...action, ...gives];
  }
  return [
    "do pvoigt_i = 1, pvoigt_n",
    ...settings,
    `${along} = pvoigt_at(pvoigt_i)`,
    names.includes("z") ? "z = cmplx(x, y, pvoigt_dp)" : "",
    ...outputs.map(([name, store]) => `${name} = ${store}(pvoigt_i)`),
    ...(form === "value" ? marked(`associate (pvoigt_value => ${text})`) : action),
    ...(form === "value"
      ? [...keeping("pvoigt_value", "pvoigt_i"), "end associate"]
      : outputs.map(([name, store]) => `${store}(pvoigt_i) = ${name}`)),
    "end do",
  ];
}

/** Stores a real or a complex result. Only a complex number is larger than its absolute value. */
function keeping(value: string, place: string): string[] {
  return [
    `pvoigt_is_complex = storage_size(${value}) /= storage_size(abs(${value}))`,
    `pvoigt_re(${place}) = real(${value}, pvoigt_dp)`,
    `if (pvoigt_is_complex) pvoigt_im(${place}) = aimag(cmplx(${value}, kind=pvoigt_dp))`,
  ];
}

/**
 * The program around a call. Three scopes nest: the user's modules, then our names, then the setup, which can thus
 * declare them anew. `imports` are `use` statements, and `externals` the declarations of external procedures.
 */
export function callSource(expression: Expression, setup: string[], imports: string[], externals: string[]): string {
  const { form, along, scalars, names, called } = expression;
  const outputs = outputsOf(expression).map(([name]) => name);
  const isDeclarative = (text: string): number =>
    Number(text.split(/[;\n]/).every((line) => DECLARATION.test(line) || USE.test(line) || /^\s*(end|$)/i.test(line)));
  const lines = setup
    .toSorted((a, b) => isDeclarative(b) - isDeclarative(a))
    .flatMap((text) => text.split(/\n|;(?=(?:[^'"]|'[^']*'|"[^"]*")*$)/));
  const varying = [along, ...outputs].map((name) => (form === "row" ? `${name}(:)` : name));
  return [
    "module pvoigt_call",
    ...imports,
    ...lines.filter((line) => USE.test(line)),
    "implicit none",
    ...externals,
    "contains",
    "subroutine pvoigt_serve() bind(c)",
    "use, intrinsic :: iso_c_binding, only: pvoigt_dp => c_double, pvoigt_address => c_ptr, pvoigt_point => c_f_pointer",
    `intrinsic :: ${["abs", "aimag", "cmplx", "real", "nint", "merge"].filter((name) => !called.includes(name)).join(", ")}`,
    "interface",
    "subroutine pvoigt_next(told, row) bind(c)",
    "import",
    "real(pvoigt_dp) :: told(3)",
    "type(pvoigt_address) :: row(4)",
    "end subroutine",
    "end interface",
    "real(pvoigt_dp), parameter :: pi = 3.141592653589793_pvoigt_dp",
    `real(pvoigt_dp) :: ${["pvoigt_told(3)", ...scalars.map(({ name }) => name)].join(", ")}`,
    `real(pvoigt_dp)${form === "row" ? ", pointer, contiguous" : ""} :: ${varying.join(", ")}`,
    "real(pvoigt_dp), pointer, contiguous :: pvoigt_head(:), pvoigt_at(:), pvoigt_re(:), pvoigt_im(:)",
    "type(pvoigt_address) :: pvoigt_row(4)",
    names.includes("z") ? "complex(pvoigt_dp) :: z" : "",
    `integer :: n, pvoigt_n${form === "row" ? "" : ", pvoigt_i"}`,
    "logical :: pvoigt_is_complex",
    `pvoigt_is_complex = .${outputs.length > 1}.`,
    "call pvoigt_loop()",
    "contains",
    "subroutine pvoigt_loop()",
    // Otherwise intent(out) lets the compiler drop the value by which we see that an output was not set.
    form === "parts" ? `volatile :: ${outputs.join(", ")}` : "",
    '# 1 "--setup"',
    ...lines.filter((line) => !USE.test(line)),
    "do",
    "pvoigt_told = [1.5_pvoigt_dp, -0.375_pvoigt_dp, merge(1.0_pvoigt_dp, 0.0_pvoigt_dp, pvoigt_is_complex)]",
    "call pvoigt_next(pvoigt_told, pvoigt_row)",
    `call pvoigt_point(pvoigt_row(1), pvoigt_head, [${scalars.length + 1}])`,
    "pvoigt_n = nint(pvoigt_head(1))",
    ...["at", "re", "im"].map((name, i) => `call pvoigt_point(pvoigt_row(${i + 2}), pvoigt_${name}, [pvoigt_n])`),
    ...rowStatements(expression, lines.filter((line) => /allocatable/i.test(line)).join()),
    "end do",
    "end subroutine",
    "end subroutine",
    "end module",
    // Without `use`, which would add an error of its own to each one in the call.
    "interface; subroutine pvoigt_serve() bind(c); end subroutine; end interface",
    "call pvoigt_serve()",
    "end\n",
  ].join("\n");
}
