# shellcheck shell=bash disable=SC2034
# The Debian 12 packages that each job needs, and a way to get them. Sourced by ./run and the other scripts.

# liblinear-tools brings heart_scale, so that a real data set is there at the first start.
BUILD_PACKAGES=(g++ cmake ninja-build qt6-base-dev qt6-charts-dev qt6-svg-dev libqt6opengl6-dev qt6-qpa-plugins
  libgl-dev libeigen3-dev libboost-dev libhwy-dev libfast-float-dev libarchive-dev libxxhash-dev zlib1g-dev libbz2-dev
  liblzma-dev fonts-dejavu-core fonts-inter ca-certificates liblinear-tools)
TEST_PACKAGES=(make python3-sklearn python3-scipy parallel desktop-file-utils)
BENCHMARK_PACKAGES=(libpagmo-dev libopenblas0-pthread dataset-fashion-mnist python3-matplotlib python3-pandas time xvfb xauth)
CLANG_PACKAGES=(clang-19 libclang-rt-19-dev llvm-19)
LINT_PACKAGES=(clang-format-19 clang-tidy-19 shellcheck flake8 mypy git)
SCREENSHOT_PACKAGES=(xvfb xauth xdotool openbox imagemagick gifsicle python3-matplotlib)

install_missing() {
  command -v dpkg-query >/dev/null || return 0
  local installed missing=() package as_root=()
  installed=$(dpkg-query --show --showformat='${Package} ${db:Status-Status}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $'\n'$installed == *$'\n'"$package installed"* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing: ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}
