#!/usr/bin/env bash
# Lints and type-checks the Python, and compiles the C and Fortran with warnings as errors. It needs a build.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for file in pvoigt.h pvoigt.f90 pvoigt.py; do node bin/pvoigt.js export -o "$work/$file"; done
for name in jax torch numba; do node bin/pvoigt.js export --lang $name -o "$work/pvoigt_$name.py"; done
# paper.py is not for export, and any number in its placeholders serves the checkers.
sed -E 's/@[A-Z_]+@/1.0/g' src/jobs/export/templates/paper.py.in >"$work/paper.py"
cd "$work"

python=(pvoigt.py paper.py "$root"/src/routines/drivers/{,revision/}*.py "$root"/bench/peers/{arrays,closed_form}.py "$root"/scripts/generators/{derivative,shape}_values.py)
for_frameworks=(pvoigt_{jax,torch,numba}.py "$root"/bench/frameworks.py "$root"/examples/*.py)
/usr/bin/python3 -m flake8 --max-line-length 120 "${python[@]}" "${for_frameworks[@]}" "$root"/fixtures/cases/{audit,calls,frameworks,gate}
/usr/bin/python3 -m mypy --strict --follow-imports silent --ignore-missing-imports --allow-untyped-calls \
  --no-error-summary --cache-dir /dev/null "${python[@]}"
# The frameworks are not installed for this Python, so their own classes and decorators have no types.
/usr/bin/python3 -m mypy --strict --follow-imports silent --ignore-missing-imports --allow-untyped-calls \
  --allow-untyped-decorators --allow-subclassing-any --no-warn-return-any \
  --no-error-summary --cache-dir /dev/null "${for_frameworks[@]}"

strict=(-O2 -Wall -Wextra -Werror -pedantic)
echo '#include "pvoigt.h"' >header.c
for file in header.c "$root"/src/routines/drivers/driver.c "$root"/adapters/*.c; do
  for compiler in cc clang; do $compiler -std=c99 "${strict[@]}" -c "$file"; done
  for compiler in c++ clang++; do $compiler -x c++ "${strict[@]}" -c "$file"; done
done
for compiler in cc clang; do
  for form in -march=native -DPVOIGT_PLAIN_C; do $compiler -std=c99 "${strict[@]}" $form -c header.c; done
  for file in "$root"/{bench/peers,fixtures/cases}/arrays.c "$root"/fixtures/cases/{audit,gate}/*.c; do
    $compiler -std=gnu99 "${strict[@]}" -I. -c "$file"
  done
  $compiler -std=c99 "${strict[@]}" -Wno-unused-function -c "$root/bench/peers/limits.c"
  $compiler -std=c99 "${strict[@]}" '-DROWS=X(one) X(other)' -c "$root/bench/peers/turns.c"
done
gfortran -std=f2008 "${strict[@]}" -c pvoigt.f90 "$root/adapters/adapter.f90"
gfortran "${strict[@]}" -c "$root/fixtures/cases/gate/w4.F90"
# What is generated around a call drops the warnings of --flags, so here they come with the compiler's name.
CC="cc ${strict[*]}" node "$root/bin/pvoigt.js" eval --x 1 --c 'x + y' >/dev/null
FC="gfortran -Wall -Wextra -Werror" node "$root/bin/pvoigt.js" eval --x 1 --fortran 'x + y * pi' >/dev/null
