# What the Action and the making of a release must agree on. It runs under macOS's bash 3.2 too.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

sha256=(sha256sum)
if ! command -v sha256sum >/dev/null; then sha256=(shasum -a 256); fi

# checksum prints the SHA-256 of its input.
checksum() { "${sha256[@]}" | cut -c1-64; }

# source_digest names the files from which the binary is built. A release lists
# it, so that the Action runs a binary only for the very source that it came with.
source_digest() {
  (
    cd "$root"
    find . \( -name '.?*' -o -name testdata -o -name node_modules -o -path ./docs -o -path ./packaging -o -path ./README.md \) -prune \
      -o -type f ! -name '*_test.go' -print0 |
      LC_ALL=C sort -z | xargs -0 "${sha256[@]}" | sed 's/ [ *]/ /' | checksum
  )
}

# asset OS ARCH prints the name of a released binary.
asset() {
  if [[ $1 == windows ]]; then echo "stepcheck-$1-$2.exe"; else echo "stepcheck-$1-$2"; fi
}

# runner_platform sets os and arch to Go's names for the runner's.
runner_platform() {
  os=$(tr '[:upper:]' '[:lower:]' <<<"$RUNNER_OS" | sed 's/macos/darwin/')
  arch=$(tr '[:upper:]' '[:lower:]' <<<"$RUNNER_ARCH" | sed 's/x64/amd64/; s/x86/386/')
}

# fetch URL FILE
fetch() { curl --fail --silent --location --retry 3 --connect-timeout 10 --max-time 300 --output "$2" "$1"; }

# compile FILE [FLAG...] builds a static binary.
compile() {
  CGO_ENABLED=0 GOFLAGS='' GOWORK=off go build -C "$root" -trimpath -buildvcs=false -o "$1" "${@:2}" ./cmd/stepcheck
}
