# shellcheck shell=bash
# Sourced by the other scripts.

# Installs those of the named Debian packages that are missing, through sudo where not root.
install_packages() {
    local package missing=() as_root=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian; make sure that you have what it calls: $*" >&2
        return
    fi
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

install_build_packages() {
    install_packages ca-certificates cmake g++ ninja-build pkg-config \
        libboost-dev libcli11-dev libcpp-httplib-dev libcurl4-openssl-dev libedit-dev libfmt-dev libgumbo-dev \
        libhiredis-dev libicu-dev \
        libpugixml-dev libre2-dev libsimdjson-dev libsqlite3-dev libssl-dev libtomlplusplus-dev libxxhash-dev \
        libbrotli-dev libzstd-dev zlib1g-dev
}

install_test_packages() {
    install_packages libgmock-dev libgtest-dev librapidcheck-dev redis-server virtuoso-opensource-7-bin sqlite3 tmux \
        chromium chromium-driver python3 python3-pandas python3-rdflib python3-selenium dpkg-dev file man-db
}
