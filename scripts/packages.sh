# shellcheck shell=bash
# The Debian and Ubuntu packages that each task needs, and how to install those that are missing.
# shellcheck disable=SC2034 # the scripts that source this file use the lists

BUILD_PACKAGES=(gcc make libc6-dev libglpk-dev libsqlite3-dev libexpat1-dev zlib1g-dev libjansson-dev
    libutf8proc-dev)
PLOT_PACKAGES=(gnuplot-nox fonts-dejavu-core)
TEST_PACKAGES=(locales glpk-utils libcmocka-dev python3 nauty parallel git pkg-config)
LINT_PACKAGES=(clang-format clang-tidy shellcheck flake8 mypy)
# Large, so only CI installs them; without them the tests of LaTeX and of the report page skip.
DOCUMENT_PACKAGES=(texlive-latex-base texlive-latex-recommended texlive-fonts-recommended
    texlive-publishers poppler-utils)
BROWSER_PACKAGES=(chromium)
# Only CI installs these too; without them the tests that use these libraries skip.
WRITER_PACKAGES=(python3-networkx python3-igraph python3-pandas python3-matplotlib)
DEBOOTSTRAP_PACKAGES=(debootstrap debian-archive-keyring) # for make check-debian
DEB_PACKAGES=(dpkg-dev) # for make deb
PIP_PACKAGES=(python3-venv) # for make check-packages
FUZZ_PACKAGES=(clang libclang-rt-dev) # for make fuzz
BENCH_PACKAGES=(python3-scipy coinor-cbc glpk-utils libigraph-dev time) # for make bench
SLURM_PACKAGES=(slurmctld slurmd slurm-client munge iproute2 python3) # for make test-slurm

is_installed() {
    # Any gnuplot will do, and installing gnuplot-nox would remove another.
    if [[ $1 == gnuplot-nox ]] && command -v gnuplot >/dev/null; then
        return 0
    fi
    dpkg-query -W -f '${Status}\n' "$1" 2>/dev/null | grep -q ' installed$'
}

# Whether apt has a real package of this name. Where chromium is only a snap, it has none.
is_offered() {
    [[ $(LC_ALL=C apt-cache policy "$1" 2>/dev/null) =~ Candidate:\ [0-9] ]]
}

# Installs those packages that apt offers, and names the others.
install_offered() {
    local package
    for package in "$@"; do
        if is_offered "$package"; then
            install_missing "$package"
        else
            echo "apt does not offer $package, so it is not installed here." >&2
        fi
    done
}

install_missing() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian or Ubuntu; assuming the equivalents of: $*" >&2
        return 0
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    echo "Installing: ${missing[*]}" >&2
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "There is no sudo. Run as root: apt-get install ${missing[*]}" >&2
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}
