#!/bin/sh
# Usage: arm64-root.sh FOLDER
# Unpacks into FOLDER the arm64 builds of the libraries that the program needs. apt works there on
# lists of its own, so this needs no root and leaves the system's packages alone.
set -eu
root=$(realpath -m "$1")
state=$root.apt
libraries=$(awk '$1 == "build" && $2 ~ /-dev$/ { print $2 }' "$(dirname "$0")/packages.txt")

apt_arm64() {
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1 \
        -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state" \
        -o Dir::Cache::archives="$state/archives" -o APT::Sandbox::User="$(id -un)" "$@"
}

rm -rf "$state"
mkdir -p "$state/lists/partial" "$state/archives/partial" "$state/root/usr/lib"
touch "$state/status"
apt_arm64 update --error-on=any
# shellcheck disable=SC2086
apt_arm64 install -y --download-only --no-install-recommends $libraries

ln -s usr/lib "$state/root/lib"
for package in "$state"/archives/*.deb; do
    dpkg-deb --fsys-tarfile "$package" | tar -x --keep-directory-symlink -C "$state/root"
done
# An absolute link would lead out to this machine's own files.
find "$state/root/usr/lib" -type l -lname '/*' | while read -r link; do
    ln -sfnr "$state/root$(readlink "$link")" "$link"
done
mv "$state/root" "$root"
rm -rf "$state"
