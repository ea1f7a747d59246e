# Sourced by scenarios/run, tests/run and .ci/run: installs missing Debian packages, and builds.
# All of it prints on standard error, which leaves standard output to the program.

root=$(cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

build_packages=(gcc libc6-dev make cmake pkg-config libsimgrid-dev libglib2.0-dev libyaml-dev
    libjansson-dev libcsv-dev zlib1g-dev libpng-dev libsuitesparse-dev libglpk-dev libarchive-dev)
test_packages=(g++ libcmocka-dev python3 git dpkg-dev file)

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian: assuming that the equivalents of these are there: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing missing packages${as_root:+ with sudo}: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# quietly COMMAND...: show its output only when it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        echo "$output" >&2
        return 1
    }
}

# build FOLDER TARGET [CMAKE_OPTION...]
build() {
    local folder=$1 target=$2
    shift 2
    [[ -e $folder/dvfsim ]] || echo "Building in $folder" >&2
    quietly cmake -S "$root" -B "$folder" "$@"
    quietly cmake --build "$folder" --target "$target" --parallel "$(nproc)"
}
