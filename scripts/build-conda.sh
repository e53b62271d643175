#!/usr/bin/env bash
# Builds the conda package into a folder that serves as a channel, and tries it in a fresh environment that has no
# other Node. It needs `npm ci`, and micromamba. Usage: build-conda.sh [FOLDER]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
channel=$(realpath -m "${1:-$root/.conda-build}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$root"

npm pack --silent --pack-destination "$work" >/dev/null
tar -xzf "$work"/pvoigt-*.tgz -C "$work"
cp package-lock.json "$work/package"
(
  cd "$work/package"
  npm ci --silent --omit dev --ignore-scripts --no-bin-links
  # One package serves every system, so it carries the PNG writer of each.
  version=$(node -p 'require("@resvg/resvg-js/package.json").version')
  for system in linux-x64-gnu linux-arm64-gnu darwin-x64 darwin-arm64 win32-x64-msvc; do
    folder=node_modules/@resvg/resvg-js-$system
    mkdir -p "$folder"
    tar -xzf "$work/$(npm pack --silent --pack-destination "$work" "@resvg/resvg-js-$system@$version")" --strip-components 1 -C "$folder"
  done
  rm -rf node_modules/@resvg/*-musl
)

micromamba create -y -q -p "$work/tools" -c conda-forge rattler-build
PVOIGT_PACKAGE=$work/package PVOIGT_VERSION=$(node bin/pvoigt.js --version) \
  "$work/tools/bin/rattler-build" build --quiet --recipe scripts/conda/recipe.yaml --output-dir "$channel" --channel conda-forge

micromamba create -y -q -p "$work/fresh" -c "file://$channel" -c conda-forge pvoigt scipy
cd "$work"
mkdir bare
for tool in dirname readlink; do ln -s "$(command -v $tool)" bare; done
fresh() { env -i PATH="$work/bare" "$work/fresh/bin/pvoigt" "$@"; }
fresh errors --y 0.1
fresh audit --python 'scipy.special.voigt_profile(offset, sigma, gamma)'
fresh plot weights -o errors.png
ls -lh "$channel"/noarch/pvoigt-*
