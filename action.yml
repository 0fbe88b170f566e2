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
    description: The specifications that this one builds on, one a line, as directories or as owner/repo@ref. By default they are fetched.
    default: ""
  notes:
    description: Set to true to annotate notes as well.
    default: "false"
  test262:
    description: A suite in Test262's format, as owner/repo@ref or a directory, by which to report how the change alters behaviour.
    default: ""
  tests:
    description: With test262, the files and directories of the suite to run, one a line. By default, all.
    default: ""
  witness:
    description: Set to true to look, for 25 seconds at most, for a program that makes each finding happen.
    default: "false"
  sarif:
    description: A file to which every finding of the checked-out files is written for code scanning, instead of judging the change.
    default: ""

# Values reach the scripts through the environment, so that none is read as code.
runs:
  using: composite
  steps:
    - name: Download stepcheck
      id: download
      shell: bash
      env:
        ACTION_REPOSITORY: ${{ github.action_repository }}
        ACTION_REF: ${{ github.action_ref }}
      run: bash "$GITHUB_ACTION_PATH/.github/action/download.sh"

    - name: Look for an earlier build
      id: cache
      if: steps.download.outputs.found != 'true'
      uses: actions/cache/restore@v4
      with:
        path: ${{ runner.temp }}/stepcheck
        key: ${{ steps.download.outputs.key }}

    - name: Build stepcheck
      if: steps.download.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/.github/action/build.sh"

    # It is saved now, since a job that fails saves nothing at its end.
    - name: Keep the build
      if: steps.download.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v4
      with:
        path: ${{ runner.temp }}/stepcheck
        key: ${{ steps.download.outputs.key }}

    - name: Check the specification
      shell: bash
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        STEPCHECK_GITHUB_API_URL: ${{ github.api_url }}
        LIBRARIES: ${{ inputs.libraries }}
        NOTES: ${{ inputs.notes }}
        WITNESS: ${{ inputs.witness }}
        TEST262: ${{ inputs.test262 }}
        TESTS: ${{ inputs.tests }}
        SARIF: ${{ inputs.sarif }}
        PRIVATE: ${{ github.event.repository.private }}
        PULL_REQUEST: ${{ github.event.pull_request.html_url }}
        HEAD: ${{ github.event.pull_request.head.sha || github.event.merge_group.head_sha || github.event.after }}
        BASE: ${{ github.event.merge_group.base_sha || github.event.before }}
        CONFIG: ${{ github.event.merge_group.base_sha }}
      run: |
        stepcheck=$RUNNER_TEMP/stepcheck
        flags=()
        if [[ $NOTES == true ]]; then flags+=(--notes); fi
        if [[ $WITNESS == true ]]; then flags+=(--witness); fi
        while read -r library; do
          if [[ -n $library ]]; then flags+=("--library=$library"); fi
        done <<<"$LIBRARIES"
        suite=()
        if [[ -n $TEST262 ]]; then suite+=("--test262=$TEST262"); fi
        while read -r test; do
          if [[ -n $test ]]; then suite+=("--tests=$test"); fi
        done <<<"$TESTS"

        if [[ -n $PULL_REQUEST && -z $SARIF ]]; then
          exec "$stepcheck" action "$PULL_REQUEST" "--head=$HEAD" "${flags[@]}" "${suite[@]}"
        fi
        if [[ ! -e .git ]]; then
          echo "::error::Outside a pull request, and for SARIF, stepcheck needs actions/checkout to run first."
          exit 2
        fi
        # The log of a public repository is public, and findings quote their libraries.
        if [[ $PRIVATE != true ]]; then unset GITHUB_TOKEN; fi
        if [[ -n $SARIF ]]; then
          # Status 1 is for findings, which must not keep the next step from uploading them.
          "$stepcheck" check --format sarif "${flags[@]}" >"$SARIF" || (($? == 1)) || exit 2
          exit 0
        fi
        # The push that creates a branch has zeros for its base.
        if [[ $BASE =~ ^0*$ ]]; then
          exec "$stepcheck" check --format github "${flags[@]}"
        fi
        if [[ $HEAD =~ ^0+$ ]]; then
          echo "The push deletes a branch, so there is nothing to check."
          exit 0
        fi
        for commit in "$BASE" "${HEAD:-HEAD}"; do
          git cat-file -e "$commit^{commit}" 2>/dev/null || git fetch --quiet --no-tags --depth=1 origin "$commit"
        done
        exec "$stepcheck" action "--base=$BASE" "--head=$HEAD" "--config=$CONFIG" "--private=${PRIVATE:-false}" "${flags[@]}" "${suite[@]}"
