#!/bin/sh
# Usage: portable.sh PROGRAM FOLDER TICKS [BUILD...]
# Builds the program again under FOLDER, and fails unless every preset has PROGRAM's hash in each
# build. A BUILD is a compiler's command, or arm64. By default: each gcc and clang, then arm64.
set -eu
program=$1
folder=$(realpath -m "$2")
ticks=$3
shift 3
root=$folder/arm64-root

# One name for each gcc and clang on the PATH.
compilers() {
    for place in $(echo "$PATH" | tr : ' '); do
        for path in "$place"/gcc-[0-9]* "$place"/clang-[0-9]* "$place/gcc" "$place/clang"; do
            if [ -x "$path" ]; then echo "${path##*/} $("$path" -v 2>&1 | grep ' version ')"; fi
        done
    done | awk '{ name = $1; $1 = "" } !seen[$0]++ { print name }'
}

require_arm64() {
    if ! command -v aarch64-linux-gnu-gcc >/dev/null || ! command -v qemu-aarch64 >/dev/null; then
        echo "arm64 needs, on Debian:" >&2
        echo "  apt-get install gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user" >&2
        echo "To go without: make portable BUILDS=\"$(compilers | xargs)\"" >&2
        exit 1
    fi
    [ -d "$root" ] || "$(dirname "$0")/arm64-root.sh" "$root"
}

# Usage: build NAME VARIABLE=VALUE...
build() {
    out=$(realpath -m --relative-to=. "$folder/$1")
    shift
    ${MAKE:-make} --silent all OUT="$out" MPI= CFLAGS=-O3 "$@"
}

build_arm64() (
    libraries=$root/usr/lib/aarch64-linux-gnu
    export PKG_CONFIG_SYSROOT_DIR="$root"
    export PKG_CONFIG_LIBDIR="$libraries/pkgconfig:$root/usr/share/pkgconfig"
    build arm64 CC="aarch64-linux-gnu-gcc --sysroot=$root" AR=aarch64-linux-gnu-ar \
        CPPFLAGS="-isystem $root/usr/include/aarch64-linux-gnu -isystem $root/usr/include" \
        LDFLAGS="-L$libraries -Wl,-rpath-link,$libraries"
)

# Usage: hashes COMMAND...   Prints each preset's name and hash.
hashes() {
    for file in scenarios/*.json; do
        preset=$(basename "$file" .json)
        result=$("$@" run "$preset" --ticks "$ticks" --threads 1)
        echo "$preset $(echo "$result" | grep -o '"hash": *"[0-9a-f]*"')"
    done
}

builds=${*:-$(compilers | xargs) arm64}
mkdir -p "$folder"
case " $builds " in *" arm64 "*) require_arm64 ;; esac
hashes "$program" >"$folder/expected.txt"

status=0
for name in $builds; do
    echo "$name: building"
    if [ "$name" = arm64 ]; then
        build_arm64
        hashes qemu-aarch64 -L "$root" "$folder/arm64/tileswarm" >"$folder/$name.txt"
    else
        build "$name" CC="$name"
        hashes "$folder/$name/tileswarm" >"$folder/$name.txt"
    fi
    if diff "$folder/expected.txt" "$folder/$name.txt"; then
        echo "$name: all $(grep -c '"hash"' "$folder/$name.txt") presets agree after $ticks ticks"
    else
        echo "$name: the hashes marked > differ from those of $program" >&2
        status=1
    fi
done
exit $status
