name: stepcheck
description: Annotate the type errors that a change brings into the algorithms of an ECMAScript specification.
branding:
  icon: check-circle
  color: yellow

inputs:
  token:
    description: A token that can read the repository and its pull requests. Nothing is written with it.
    default: ${{ github.token }}
  libraries:
    description: Directories, one a line, that hold the specifications this one builds on. By default they are fetched.
    default: ""
  notes:
    description: Set to true to annotate notes as well.
    default: "false"

runs:
  using: composite
  steps:
    - uses: actions/setup-go@v6
      with:
        go-version: stable
        cache: false

    - name: Build stepcheck
      shell: bash
      run: CGO_ENABLED=0 go build -C "$GITHUB_ACTION_PATH" -buildvcs=false -o "$RUNNER_TEMP/stepcheck" ./cmd/stepcheck

    # Values reach the script through the environment, so that none is read as code.
    - name: Check the specification
      shell: bash
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        STEPCHECK_GITHUB_API_URL: ${{ github.api_url }}
        LIBRARIES: ${{ inputs.libraries }}
        NOTES: ${{ inputs.notes }}
        PULL_REQUEST: ${{ github.event.pull_request.html_url }}
        BASE: ${{ github.event.merge_group.base_sha || github.event.before }}
      run: |
        flags=(--format github)
        if [[ $NOTES == true ]]; then flags+=(--notes); fi
        while read -r library; do
          if [[ -n $library ]]; then flags+=("--library=$library"); fi
        done <<<"$LIBRARIES"

        if [[ -n $PULL_REQUEST ]]; then
          exec "$RUNNER_TEMP/stepcheck" pr "$PULL_REQUEST" "${flags[@]}"
        fi
        if [[ ! -e .git ]]; then
          echo "::error::Outside a pull request, stepcheck needs actions/checkout to run first."
          exit 2
        fi
        # The push that creates a branch has zeros for its base.
        if [[ $BASE =~ ^0*$ ]]; then
          exec "$RUNNER_TEMP/stepcheck" check "${flags[@]}"
        fi
        git cat-file -e "$BASE^{commit}" 2>/dev/null || git fetch --quiet --no-tags --depth=1 origin "$BASE"
        exec "$RUNNER_TEMP/stepcheck" diff --base "$BASE" --head HEAD "${flags[@]}"
