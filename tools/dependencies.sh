# shellcheck shell=bash
# Finds or installs the libraries. The caller sets `root`; find_dependencies sets `way` and
# `cmake_flags`, and puts the build tools on PATH.

: "${root:?}"
export build=${RONDO_BUILD:-$root/build}
cache=${XDG_CACHE_HOME:-$HOME/.cache}/rondo

say() { echo "rondo: $*" >&2; }

# A file that includes LibTorch needs about 2 GB to compile.
build_jobs() {
  local cores memory
  cores=$(getconf _NPROCESSORS_ONLN)
  memory=$(($(getconf _PHYS_PAGES) * $(getconf PAGE_SIZE) / 2000000000))
  echo $((cores < memory ? cores : (memory > 0 ? memory : 1)))
}

conda_tool() {
  type -P micromamba || type -P mamba || type -P conda
}

# conda_environment FILE FOLDER: makes the folder match the file, unless it already does.
conda_environment() {
  local file=$1 folder=$2 tool
  cmp -s "$file" "$folder/rondo.yml" && return
  tool=$(conda_tool) || { say "found none of micromamba, mamba and conda" && return 1; }
  say "installing $(basename "$file") into $folder with $(basename "$tool")"
  if [[ $tool == *micromamba ]]; then
    "$tool" create --yes --quiet --prefix "$folder" --file "$file" >&2
  elif [[ -d $folder/conda-meta ]]; then
    "$tool" env update --quiet --prefix "$folder" --file "$file" >&2
  else
    CONDA_ALWAYS_YES=true "$tool" env create --quiet --prefix "$folder" --file "$file" >&2
  fi
  cp "$file" "$folder/rondo.yml"
}

use_conda() {
  local folder=${RONDO_ENV:-$cache/env} compiler
  conda_environment "${RONDO_ENV_FILE:-$root/environment.yml}" "$folder"
  say "using the conda environment in $folder"
  export PATH=$folder/bin:$PATH
  compiler=$(echo "$folder"/bin/*-conda-linux-gnu-g++)
  cmake_flags=(-G Ninja "-DCMAKE_PREFIX_PATH=$folder" "-DCMAKE_CXX_COMPILER=$compiler"
    "-DCMAKE_C_COMPILER=${compiler%++}cc" "-DCMAKE_BUILD_RPATH=$folder/lib")
}

# apt_packages PACKAGE...: installs those that are missing.
apt_packages() {
  local package missing=() as_root=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  say "installing with apt: ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

use_apt() {
  # With the default BLAS in place of OpenBLAS, LibTorch multiplies matrices far more slowly.
  apt_packages g++ cmake ninja-build ccache libtorch-dev libopenblas-dev libeigen3-dev \
    libyaml-cpp-dev libgtest-dev libgmock-dev libhwy-dev libcli11-dev nlohmann-json3-dev libfmt-dev \
    zlib1g-dev libzip-dev libicu-dev libpugixml-dev libcurl4-openssl-dev libabsl-dev tzdata \
    osmium-tool libopenmpi-dev
  say "using the system's packages"
  cmake_flags=(-G Ninja)
}

own_libtorch() {
  local prefix prefixes
  IFS=':;' read -ra prefixes <<<"${CMAKE_PREFIX_PATH:-}"
  for prefix in "${prefixes[@]}"; do
    compgen -G "$prefix/*/cmake/Torch/TorchConfig.cmake" >/dev/null && return
    [[ -f $prefix/Torch/TorchConfig.cmake || -f $prefix/TorchConfig.cmake ]] && return
  done
  return 1
}

find_dependencies() {
  way=${RONDO_DEPENDENCIES:-}
  if [[ -z $way ]]; then
    if own_libtorch; then
      way=own
    elif conda_tool >/dev/null; then
      way=conda
    elif type -P apt-get >/dev/null; then
      way=apt
    fi
  fi
  case $way in
    own)
      say "using your own libraries in ${CMAKE_PREFIX_PATH:-the system folders}"
      cmake_flags=("-DCMAKE_PREFIX_PATH=$(tr : ';' <<<"${CMAKE_PREFIX_PATH:-}")")
      ;;
    conda) use_conda ;;
    apt) use_apt ;;
    *)
      say "no way to find LibTorch: name it in CMAKE_PREFIX_PATH, or install micromamba"
      return 1
      ;;
  esac
  export cmake_flags
}
