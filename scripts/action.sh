#!/usr/bin/env bash
# The GitHub action: both gates, in the user's repository. Its inputs come only through the environment, so that no
# input is ever read as a command. It exits as pvoigt does: 1 if a gate failed, and otherwise 2 if one could not judge.
set -uo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
routine=${INPUT_ROUTINE:-} baseline=${INPUT_BASELINE:-} max_ratio=${INPUT_MAX_RATIO:-} base=${INPUT_BASE:-}

refuse() {
  echo "error: $1" >&2
  exit 2
}

pvoigt() { node "$root/bin/pvoigt.js" "$@"; }

# A checkout usually holds only the newest commit, so the one before the change is fetched if it is missing.
base_commit() {
  git rev-parse --quiet --verify --end-of-options "$base^{commit}" ||
    { git fetch --quiet --no-tags --depth 1 --end-of-options origin "$base" && git rev-parse FETCH_HEAD; }
}

speed_gate() {
  local commit
  [[ $base =~ [^0] ]] || refuse "max-ratio needs a commit to compare with, and this event names none; give the input base"
  commit=$(base_commit) || refuse "the input base, $base, is no commit here or on origin; give another"
  pvoigt bench --routine="$routine@$commit" --routine="$routine" --max-ratio="$max_ratio"
}

[ -n "$routine" ] && [ -n "$baseline" ] || refuse "give the inputs routine and baseline"
[ -f "$root/dist/cli.cjs" ] || (cd "$root" && npm ci --include=dev --no-audit --no-fund >&2) || refuse "pvoigt could not be built"

pvoigt check --routine="$routine" --baseline="$baseline"
accuracy=$?
speed=0
if [ -n "$max_ratio" ]; then
  (speed_gate)
  speed=$?
fi

if [ "$accuracy" = 1 ] || [ "$speed" = 1 ]; then exit 1; fi
if [ "$accuracy" != 0 ] || [ "$speed" != 0 ]; then exit 2; fi
