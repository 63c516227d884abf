# shellcheck shell=bash
# What the scripts in this folder share. They source this file, which goes to the top of the repository.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Toolchains and builds for other systems are kept here between runs.
cache=${SDD_CI_CACHE:-$PWD/target/platforms}

# Installs the Debian package of each program that is missing. Write `nvim=neovim` if their names differ.
install_debian() {
  local pair missing=() sudo=()
  for pair; do
    command -v "${pair%%=*}" >/dev/null || missing+=("${pair#*=}")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || sudo=(sudo)
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes "${missing[@]}"
}

# Usage: install_conda FOLDER ARGUMENT... Installs packages from conda-forge, unless FOLDER has them.
install_conda() {
  [[ -d $1/conda-meta ]] && return
  if ! command -v micromamba >/dev/null; then
    echo "Install micromamba, which this script needs for: ${*:2}" >&2
    return 1
  fi
  micromamba create --quiet --yes --channel conda-forge --prefix "$@"
}

# Puts a Rust toolchain on PATH that can compile for Windows and macOS. Its builds are not optimised,
# which saves several minutes.
use_cross_toolchain() {
  local version=1.96.0 packages=(rust rust-src rust-std-{x86_64-unknown-linux-gnu,aarch64-apple-darwin})
  install_conda "$cache/rust" --no-deps "${packages[@]/%/=$version}"
  export PATH=$cache/rust/bin:$PATH CARGO_TARGET_DIR=$cache/target CARGO_PROFILE_DEV_DEBUG=0
}

cross_cargo() {
  cargo "$1" --config 'profile.dev.package."*".opt-level=0' --locked "${@:2}"
}
