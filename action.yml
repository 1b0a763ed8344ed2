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
        # A program that was linked against one glibc doesn't start under an older one. Other systems have none.
        libc=$(getconf GNU_LIBC_VERSION 2> /dev/null || echo other)
        echo "libc=${libc// /-}" >> "$GITHUB_OUTPUT"
    - id: cache
      uses: actions/cache/restore@v6
      with:
        path: ${{ runner.temp }}/pngcert
        key: pngcert-${{ runner.os }}-${{ runner.arch }}-${{ steps.sources.outputs.libc }}-${{ steps.sources.outputs.digest }}
    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      # Outside the workspace, where the user's rust-toolchain.toml can't pick the compiler.
      working-directory: ${{ runner.temp }}
      run: |
        # The job may have picked one for its own code, too. Ours is the latest stable release.
        if command -v rustup > /dev/null; then
          export RUSTUP_TOOLCHAIN=stable
          rustup toolchain install stable --profile minimal --no-self-update
        fi
        cargo install --locked --path "$GITHUB_ACTION_PATH/conformance" --root "$RUNNER_TEMP/pngcert"
    # Saved at once: actions/cache itself saves at the end of the job, and only if the job succeeds.
    - if: steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v6
      with:
        path: ${{ runner.temp }}/pngcert
        key: ${{ steps.cache.outputs.cache-primary-key }}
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
