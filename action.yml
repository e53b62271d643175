name: pvoigt
description: Fails a change that makes a Voigt routine less accurate, or slower.
inputs:
  routine:
    description: The routine's file, as `pvoigt check --save` wrote it.
    required: true
  baseline:
    description: The baseline, as `pvoigt check --update` recorded it.
    required: true
  max-ratio:
    description: Also fail if the routine takes more than this many times as long as before the change, such as 1.1.
    default: ""
  base:
    description: The commit that stands for "before". The default is a pull request's base, or the commit before a push.
    default: ${{ github.event.pull_request.base.sha || github.event.before }}
runs:
  using: composite
  steps:
    - uses: actions/setup-node@v5
      with:
        node-version: 24
        package-manager-cache: false
    - run: bash "$GITHUB_ACTION_PATH/scripts/action.sh"
      shell: bash
      env:
        INPUT_ROUTINE: ${{ inputs.routine }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_MAX_RATIO: ${{ inputs.max-ratio }}
        INPUT_BASE: ${{ inputs.base }}
