# Sourced by the scripts that build for other machines. docs/platforms.md describes them.

source "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"
cd "$root"

export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
jobs=$CMAKE_BUILD_PARALLEL_LEVEL

# Prints the address and the suite of each of Debian's archives that this machine's apt uses.
debian_archives() {
  local found
  found=$(apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Origin: Debian' 'Identifier: Packages' "$@")
  if [[ -z $found ]]; then
    echo "apt knows none of Debian's archives. As root, run: apt-get update" >&2
    return 1
  fi
  sort -u <<<"$found"
}

# Runs apt-get for one architecture, with lists of its own in a folder, so that the system's stay as they are.
private_apt() {
  local folder=$1 architecture=$2
  mkdir -p "$folder"/{lists/partial,archives/partial,none}
  touch "$folder/status"
  debian_archives | sed 's/.*/deb & main\ndeb-src & main/' >"$folder/sources.list"
  apt-get -qq -o Dir::Etc::SourceList="$folder/sources.list" -o Dir::Etc::SourceParts="$folder/none" \
    -o Dir::State="$folder" -o Dir::State::Status="$folder/status" -o Dir::Cache="$folder" \
    -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" \
    -o APT::Sandbox::User="$(id -un)" "${@:3}"
}
