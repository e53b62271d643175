#!/usr/bin/env bash
# Installs the last commit by each route of the README, runs every command from each, and compiles a TypeScript project
# against it. It needs the registry, and takes a few minutes.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

run_every_command() {
  local pvoigt=$1/bin/pvoigt
  cp -R "$1/lib/node_modules/pvoigt/examples" "$1/try"
  cd "$1/try"
  {
    "$pvoigt" list
    "$pvoigt" eval --x 1 --y 1
    "$pvoigt" errors --y 0.1
    "$pvoigt" bench --time 5
    "$pvoigt" check
    "$pvoigt" audit --js 'y/sqrt(pi)/(x*x + y*y)' --y 1000
    "$pvoigt" bias --y 1
    "$pvoigt" recommend --time 5 --y 1
    "$pvoigt" export -o pvoigt.h
    "$pvoigt" plot weights -o weights.png
    "$pvoigt" report --method fast --time 5 -o report.html
    "$pvoigt" claims --time 5
    "$pvoigt" xsec lines.csv --nu 2140:2160
  } >/dev/null
  cd "$work"
}

git clone --quiet "$root" clone
(cd clone && npm pack --silent --pack-destination ..)
npm install --silent --global --prefix from-file ./pvoigt-*.tgz
run_every_command "$work/from-file"

npm install --silent --global --install-links --prefix from-git "git+file://$root"
run_every_command "$work/from-git"

mkdir project && cd project
echo '{ "type": "module" }' >package.json
npm install --silent ../pvoigt-*.tgz
echo 'import { voigt } from "pvoigt"; export const k: number = voigt(0.5, 1);' >use.ts
"$work/clone/node_modules/.bin/tsc" --strict --module nodenext --types "" use.ts
node use.js
echo "Each route installs, and runs every command."
