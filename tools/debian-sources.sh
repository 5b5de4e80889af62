#!/bin/sh
# Usage: debian-sources.sh FOLDER PACKAGE...
# Unpacks the distribution's source of each package into FOLDER/PACKAGE, unless it is there. These
# are the libraries that the program links, so the site reads and writes the same bytes.
set -eu
mkdir -p "$1"
cd "$1"
shift
missing=$(for package in "$@"; do [ -d "$package" ] || echo "$package"; done | xargs)
[ -n "$missing" ] || exit 0
if ! command -v apt-get >/dev/null; then
    echo "The site needs Debian's sources of $missing, each in a folder of that name in $PWD." >&2
    exit 1
fi

echo "Fetching the sources of $missing." >&2
rm -rf apt
mkdir -p apt/lists/partial apt/parts
# The machine's own archives, but for sources. Lists of its own need no root.
for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.list /etc/apt/sources.list.d/*.sources; do
    [ ! -f "$list" ] ||
        sed '/^deb-src /d; s/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" >"apt/parts/${list##*/}"
done
cd apt
own() {
    "$@" -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$PWD/parts" \
        -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD" -o Dir::Cache::pkgcache=cache \
        -o Acquire::Retries=3 -o APT::Sandbox::User="$(id -un)" 2>>log
}

# The newest that can be had: a mirror may list an update whose sources it lacks.
download() {
    for version in $(own apt-cache showsrc --only-source "$1" | sed -n 's/^Version: //p' | sort -ruV); do
        own apt-get source --only-source --download-only "$1=$version" >>log && return
        echo "The source of $1 $version cannot be fetched; trying an older one." >&2
    done
    cat log >&2
    echo "No source of $1 can be fetched." >&2
    return 1
}

# One archive that is unreachable, or has no sources, fails the update.
own apt-get update || true
for package in $missing; do
    download "$package"
    dpkg-source --no-check --extract "$package"_*.dsc "$package" >>log
    mv "$package" ..
done
cd ..
rm -r apt
