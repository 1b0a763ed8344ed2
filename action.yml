name: pngcert
description: Install pngcert for the later steps, and check PNG files
inputs:
  check:
    description: Files, folders or patterns to check, one a line. Without it, pngcert is only installed
    default: ""
runs:
  using: composite
  steps:
    - id: sources
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        digest=$(find Cargo.* codec conformance -type f | sort | git hash-object --stdin-paths | git hash-object --stdin)
        echo "digest=$digest" >> "$GITHUB_OUTPUT"
    - id: cache
      uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/pngcert
        key: pngcert-${{ runner.os }}-${{ runner.arch }}-${{ steps.sources.outputs.digest }}
    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --path "$GITHUB_ACTION_PATH/conformance" --root "$RUNNER_TEMP/pngcert"
    - shell: bash
      run: echo "$RUNNER_TEMP/pngcert/bin" >> "$GITHUB_PATH"
    - if: inputs.check != ''
      shell: bash
      env:
        CHECK: ${{ inputs.check }}
      run: |
        paths=()
        while IFS= read -r path; do
          if [[ -n $path ]]; then paths+=("$path"); fi
        done <<< "$CHECK"
        status=0
        pngcert check --format markdown -- "${paths[@]}" >> "$GITHUB_STEP_SUMMARY" || status=$?
        if ((status != 0)); then echo "::error::Some files fail pngcert check; the job's summary lists them"; fi
        exit "$status"
