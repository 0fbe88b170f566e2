#!/usr/bin/env bash
# release.sh VERSION DIR builds the files of a release into a directory outside the source.
source "$(dirname "$0")/common.sh"

version=${1:?usage: release.sh VERSION DIR}
mkdir -p "${2:?usage: release.sh VERSION DIR}"
out=$(cd "$2" && pwd)
if [[ $out/ == "$root"/* ]]; then
  echo "$out is within the source, whose digest it would change" >&2
  exit 2
fi

for os in linux darwin windows; do
  for arch in amd64 arm64; do
    GOOS=$os GOARCH=$arch compile "$out/$(asset "$os" "$arch")" "-ldflags=-s -X main.release=$version"
  done
done
source_digest >"$out/SOURCE"
cd "$out"
for file in SOURCE stepcheck-*; do
  echo "$(checksum <"$file")  $file"
done >SHA256SUMS
