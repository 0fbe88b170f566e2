#!/usr/bin/env bash
# Builds $RUNNER_TEMP/stepcheck, and leaves the job's Go, its caches and its PATH as they were.
source "$(dirname "$0")/common.sh"

runner_platform
scratch=$(mktemp -d "$RUNNER_TEMP/stepcheck-build.XXXXXX")
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
unset GOROOT GOOS GOARCH
export GOPATH=$scratch/path GOMODCACHE=$scratch/modules GOCACHE=$scratch/cache GOTOOLCHAIN=auto

# From 1.21 on, Go fetches and verifies the version that go.mod asks for.
if [[ ! $(go version 2>/dev/null) =~ go1\.([0-9]+) ]] || ((BASH_REMATCH[1] < 21)); then
  version=$(awk '$1 == "go" { print $2 }' "$root/go.mod")
  archive=${STEPCHECK_GO_URL:-https://dl.google.com/go}/go$version.$os-$arch
  if [[ $os == windows ]]; then archive+=.zip; else archive+=.tar.gz; fi
  if ! fetch "$archive" "$scratch/archive" || ! fetch "$archive.sha256" "$scratch/sum" ||
    [[ $(checksum <"$scratch/archive") != "$(cut -c1-64 "$scratch/sum")" ]]; then
    echo "::error::stepcheck must be built, but the runner has no Go, and $archive cannot be had or does not match its checksum."
    exit 2
  fi
  if [[ $os == windows ]]; then (cd "$scratch" && unzip -q archive); else (cd "$scratch" && tar -xzf archive); fi
  PATH=$(cd "$scratch/go/bin" && pwd):$PATH
fi
compile "$RUNNER_TEMP/stepcheck" -ldflags=-s
