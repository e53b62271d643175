# The package for conda. scripts/build-conda.sh builds it from the packed release, and tries it.
context:
  version: ${{ env.get("PVOIGT_VERSION") }}

package:
  name: pvoigt
  version: ${{ version }}

source:
  # The unpacked npm package, with its dependencies installed.
  path: ${{ env.get("PVOIGT_PACKAGE") }}
  use_gitignore: false

build:
  noarch: generic
  script:
    - mkdir -p "$PREFIX/share" "$PREFIX/bin" "$PREFIX/Scripts"
    - mkdir "$PREFIX/share/pvoigt"
    - cp -R adapters bin dist docs fixtures node_modules src package.json LICENSE NOTICE "$PREFIX/share/pvoigt"
    - install -m 755 "$RECIPE_DIR/pvoigt" "$PREFIX/bin/pvoigt"
    - cp "$RECIPE_DIR/pvoigt.cmd" "$PREFIX/Scripts/pvoigt.cmd"

requirements:
  run:
    - nodejs >=20.19,<21|>=22.12

about:
  summary: How wrong, and how fast, is this Voigt routine?
  license: MIT AND SunPro
  license_file: [LICENSE, NOTICE]
