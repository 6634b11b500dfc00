#!/usr/bin/env bash
# Installs what is missing, builds, and runs the quick suite. Arguments go to `chordbench run`.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh

install_missing "${BUILD_PACKAGES[@]}" "${PLOT_PACKAGES[@]}"
echo "Building the program and the libraries in build/" >&2
make -s -j"$(nproc)"
build/chordbench run experiments/suites/quick.ini "$@"
