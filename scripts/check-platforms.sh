#!/usr/bin/env bash
# Runs pvoigt's Windows paths under Wine, and its numerics on Arm under qemu. It needs a build, micromamba, and Debian's
# wine, wine64, qemu-user, mmdebstrap, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross. Usage: check-platforms.sh [FOLDER], where
# the folder keeps the Windows and Arm programs from one run to the next.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
kept=$(realpath -m "${1:-${TMPDIR:-/tmp}/pvoigt-platforms}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$kept"
cd "$work"
failures=0

# Takes a name, a pattern that the output must hold, the exit code that is due, and a command.
expect() {
  local name=$1 pattern=$2 due=$3 status=0
  shift 3
  # Node cannot write to Wine's pipes.
  "$@" >output 2>&1 </dev/null || status=$?
  if [ "$status" = "$due" ] && tr -s '\r\n' ' ' <output | grep -Eq -- "$pattern"; then
    echo "pass  $name"
  else
    echo "FAIL  $name (exit code $status)" && head -n 12 output
    failures=$((failures + 1))
  fi
}

if [ ! -d "$kept/win-64" ]; then
  # NumPy 2 calls functions that Wine 8 lacks.
  micromamba create -y -q -p "$kept/win-64" --platform win-64 -c conda-forge nodejs=22 python "numpy<2" m2w64-toolchain
fi
# This folder has a Linux layout, and would hide Python's own Lib.
rm -rf "$kept/win-64/lib"
export WINEPREFIX=$kept/wine WINEDEBUG=-all
[ -d "$WINEPREFIX" ] || winecfg -v win10 2>/dev/null
tools=$(winepath -w "$kept/win-64")
export WINEPATH="$tools;$tools\\Library\\bin;$tools\\Library\\mingw-w64\\bin"
program=$(winepath -w "$root/bin/pvoigt.js")

# Each line goes through cmd.exe, as a user types it.
typed() {
  printf '@%s\r\n' "${1//pvoigt /node $program }" >typed.bat
  env -u SHELL wine cmd /c typed.bat
}

node "$root/bin/pvoigt.js" errors --y 0.1 -o linux.csv
node "$root/bin/pvoigt.js" export -o pvoigt.h
node "$root/bin/pvoigt.js" export -o pvoigt.py
mkdir lib fortran
cat >lib/half.c <<'C'
double half(double x) { return x / 2; }
C
cat >sum.c <<'C'
void complain(void);
void idle(void) { complain(); }
double sum(double x, double y) { return x + 10 * y; }
C
cp "$root/fixtures/cases/gate/w4.F90" fortran

expect "errors" "kielkopf" 0 typed "pvoigt errors --y 0.1 && pvoigt errors --y 0.1 -o windows.csv"
expect "the same bytes as on Linux" "identical" 0 diff -s linux.csv windows.csv
expect "bench" "is fastest" 0 typed "pvoigt bench --time 20"
expect "check" "Passed" 0 typed "pvoigt check"
expect "-o NUL" "written" 0 typed "pvoigt list -o NUL && echo written"
expect "it leaves no file" "No such file" 2 ls NUL
expect "single quotes" "2\.5" 0 typed "pvoigt eval --x 2 --y '0.5' --js 'x + y'"
expect "a printed call has double quotes" '--js "' 1 typed "pvoigt audit --y 1 --js \"2*voigt(x, y)\" --source ${program%bin*}dist\\index.js"
expect "a Python call" "passes all" 0 typed "pvoigt audit --y 0.1:1 --python 'pvoigt.fast(x, y)' --source pvoigt.py"
expect "a call that hangs is ended" "no answer" 2 typed "pvoigt eval --timeout 2 --js \"(() => { for (;;); })() + x\""
expect "a C call" "passes all" 0 typed "pvoigt audit --y 0.1:1 --c 'pvoigt_fast_row(n, x, y, out)' --source pvoigt.h"
expect "code that the call does not reach" " 12 " 0 typed "pvoigt eval --x 2 --c 'sum(x, y)' --source sum.c"
expect "a DLL" " 3\.5 " 0 typed "gcc -shared lib\\half.c -o lib\\half.dll && pvoigt eval --x 7 --c half(x) --setup \"double half(double)\" --source lib\\half.dll"
ln -s "$kept/win-64/Library/mingw-w64" mingw
expect "a relative FC, and a pattern" "0\.3047" 0 typed "set FC=mingw\\bin\\gfortran.exe&& pvoigt eval --x 1 --fortran 'w4(x, y)' --source fortran\\*.F90"

[ -d "$kept/arm64" ] || mmdebstrap --quiet --variant=extract --architectures=arm64 --include=nodejs trixie "$kept/arm64"
ln -sfn usr/lib "$kept/arm64/lib"
on_arm() { qemu-aarch64 -L "$kept/arm64" "$@"; }
expect "check on Arm" "Passed" 0 on_arm "$kept/arm64/usr/bin/node" "$root/bin/pvoigt.js" check
cat >arm.c <<'C'
#include <stdio.h>
#include "pvoigt.h"
int main(void) {
  for (double x[5] = {0}, y[5] = {0}, re[5], im[5]; scanf("%lf %lf", x, y) == 2;) {
    pvoigt_faddeeva_array(5, x, y, re, im);
    printf("%.17g %.17g\n", re[0], im[0]);
  }
  return 0;
}
C
aarch64-linux-gnu-gcc -O3 -static -I. arm.c -lm -o arm
aarch64-linux-gnu-gcc -O3 -static -I. "$root/fixtures/cases/arrays.c" -lm -o arrays
expect "the exported w on Arm" "Passed" 0 node "$root/bin/pvoigt.js" check --exec "qemu-aarch64 ./arm" --quantity complex --max-error 1e-14
expect "its arrays give its scalars' values" "^[0-9.]+e-1[56] [0-9.]+e-1[1-6] $" 0 on_arm ./arrays
[ "$failures" = 0 ]
