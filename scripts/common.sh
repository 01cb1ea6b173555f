# shellcheck shell=bash
# What the scripts share. Sourcing it moves to the top of the checkout.

set -euo pipefail

if [[ -n ${HEART_EM_DATA:-} ]]; then
  HEART_EM_DATA=$(realpath -m -- "$HEART_EM_DATA")
fi
cd "$(dirname "${BASH_SOURCE[0]}")/.."

fail() {
  echo "error: $*" >&2
  exit 2
}

# Installs those of the named Debian packages that are missing.
install_packages() {
  if ! command -v apt-get > /dev/null; then
    echo "This system has no apt-get. Going on, in case it has its own forms of: $*"
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2> /dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID == 0)); then
    echo "Installing with apt-get: ${missing[*]}"
  else
    command -v sudo > /dev/null || fail "packages are missing. As root, run: apt-get install ${missing[*]}"
    echo "Installing with apt-get through sudo, which may ask for your password: ${missing[*]}"
    as_root=(sudo)
  fi
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3)
  "${apt[@]}" update || echo "Some package lists could not be updated. Going on with those at hand."
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}"
}

# The cores that we may use, within a container's quota.
core_count() {
  local cores quota period
  cores=$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)
  if read -r quota period 2> /dev/null < /sys/fs/cgroup/cpu.max && [[ $quota != max ]]; then
    quota=$(((quota + period - 1) / period))
    cores=$((quota < cores ? quota : cores))
  fi
  echo "$cores"
}

# One compiler for each core, as far as each has 2 GB.
job_count() {
  local kilobytes limit jobs cores
  kilobytes=$(awk '/^MemAvailable:/ { print $2 }' /proc/meminfo)
  if read -r limit 2> /dev/null < /sys/fs/cgroup/memory.max && [[ $limit != max ]]; then
    kilobytes=$((limit / 1024 < kilobytes ? limit / 1024 : kilobytes))
  fi
  jobs=$((kilobytes / 2000000))
  cores=$(core_count)
  echo $((jobs < 1 ? 1 : jobs < cores ? jobs : cores))
}

install_build_packages() {
  install_packages build-essential cmake ninja-build ccache mold pkg-config openmpi-bin libopenmpi-dev \
    libdeal.ii-dev libvtk9-dev libyaml-cpp-dev libopenblas0-serial libopenblas-serial-dev libhwy-dev \
    libcli11-dev libfmt-dev nlohmann-json3-dev libgtest-dev libgmock-dev libbenchmark-dev libcgal-dev libmetis-dev \
    libsundials-dev zlib1g-dev libmuparser-dev libgmsh-dev libpugixml-dev libhdf5-openmpi-dev \
    python3 python3-numpy python3-scipy python3-matplotlib python3-vtk9 python3-meshio python3-pytest \
    python3-yaml python3-jinja2 python3-pil python3-jsonschema python3-h5py gmsh procps
}

# Installs what the build needs, and configures it in build/.
configure() {
  install_build_packages
  if [[ ! -f build/CMakeCache.txt ]]; then
    cmake -S . -B build -G Ninja
  elif grep -qxF -e "CMAKE_HOME_DIRECTORY:INTERNAL=$PWD" -e "CMAKE_HOME_DIRECTORY:INTERNAL=$(pwd -P)" build/CMakeCache.txt; then
    cmake -S . -B build
  else
    echo "build/ was configured for another folder. Configuring it anew."
    cmake --fresh -S . -B build -G Ninja
  fi
}

# Exports HEART_EM_DATA if there are reference data.
find_reference_data() {
  if [[ -z ${HEART_EM_DATA:-} && -d ../shared/data ]]; then
    HEART_EM_DATA=$(realpath ../shared/data)
  fi
  if [[ -n ${HEART_EM_DATA:-} ]]; then
    [[ -d $HEART_EM_DATA ]] || fail "HEART_EM_DATA is \"$HEART_EM_DATA\", which is no folder. Correct it or unset it."
    export HEART_EM_DATA
  fi
}

# Open MPI needs telling that root may run it, and on more ranks than it counts cores.
allow_two_ranks() {
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  export OMPI_MCA_hwloc_base_binding_policy=none
  if (($(core_count) < 2)); then
    export OMPI_MCA_mpi_yield_when_idle=1
  fi
}

# Builds, and runs a package of studies with our programs and our Python package at hand.
run_studies() {
  find_reference_data
  scripts/setup
  allow_two_ranks
  PATH=$PWD/build/bin:$PATH PYTHONPATH=$PWD/postprocess /usr/bin/python3 -B -m "$@"
}
