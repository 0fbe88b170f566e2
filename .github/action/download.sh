#!/usr/bin/env bash
# Puts a released binary at $RUNNER_TEMP/stepcheck, if the repository from which
# the Action came has one for this source and platform. Its outputs are `found`,
# and the `key` under which to cache a build.
source "$(dirname "$0")/common.sh"

runner_platform
digest=$(source_digest)
name=$(asset "$os" "$arch")
scratch=$(mktemp -d "$RUNNER_TEMP/stepcheck-download.XXXXXX")
trap 'rm -rf "$scratch"' EXIT

# take URL tries the release whose files are at an address.
take() {
  local listed
  fetch "$1/SOURCE" "$scratch/source" && [[ $(<"$scratch/source") == "$digest" ]] || return 1
  fetch "$1/SHA256SUMS" "$scratch/sums" || return 1
  listed=$(awk -v name="$name" '$2 == name { print $1 }' "$scratch/sums")
  [[ -n $listed ]] && fetch "$1/$name" "$scratch/binary" || return 1
  if [[ $(checksum <"$scratch/binary") != "$listed" ]]; then
    echo "::warning::The released $name does not match its checksum, so it is not used."
    return 1
  fi
  chmod +x "$scratch/binary" && mv "$scratch/binary" "$RUNNER_TEMP/stepcheck"
}

found=false
# An Action that is used by its path has no repository. A branch or a commit may have the latest release's source.
if [[ -n $ACTION_REPOSITORY ]]; then
  releases=$GITHUB_SERVER_URL/$ACTION_REPOSITORY/releases
  if take "$releases/download/$ACTION_REF" || take "$releases/latest/download"; then found=true; fi
fi
if [[ $found == false ]]; then echo "No release has this source for $os/$arch, so a build is used."; fi
printf 'found=%s\nkey=stepcheck-%s-%s-%s\n' "$found" "$os" "$arch" "$digest" >>"$GITHUB_OUTPUT"
