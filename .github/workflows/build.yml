name: Build

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: apk, runner: ubuntu-latest }
          - { target: linux, runner: ubuntu-latest }
          - { target: macos, runner: macos-latest }
          - { target: windows, runner: windows-latest }
    runs-on: ${{ matrix.runner }}
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # builds are numbered by their commits
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - if: matrix.target == 'linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y clang cmake lld llvm ninja-build pkg-config libgtk-3-dev libsecret-1-dev \
            libgstreamer1.0-dev libgstreamer-plugins-base1.0-dev
      - run: python -m pip install "flet[cli]==1.0.5"
      - if: matrix.target == 'apk'
        id: apk
        env:
          RELEASE: ${{ github.ref_type == 'tag' && '1' || '' }}
          KEY_STORE_BASE64: ${{ secrets.ANDROID_KEY_STORE_BASE64 }}
          FLET_ANDROID_SIGNING_KEY_STORE_PASSWORD: ${{ secrets.ANDROID_KEY_STORE_PASSWORD }}
        run: |
          if [ -n "$KEY_STORE_BASE64" ]; then
            export FLET_ANDROID_SIGNING_KEY_STORE="$RUNNER_TEMP/stepreach.jks"
            trap 'rm -f "$FLET_ANDROID_SIGNING_KEY_STORE"' EXIT
            (umask 077 && base64 --decode <<<"$KEY_STORE_BASE64" >"$FLET_ANDROID_SIGNING_KEY_STORE")
          else
            echo "suffix=-throw-away-key" >>"$GITHUB_OUTPUT"
          fi
          unset KEY_STORE_BASE64
          .ci/build-apk
      - if: matrix.target != 'apk'
        shell: bash
        run: |
          version=$(python -c 'import stepreach; print(stepreach.__version__)')
          flet build ${{ matrix.target }} --python-version 3.12 --build-version "$version" --yes \
            --build-number "$(git rev-list --count HEAD)"
      - uses: actions/upload-artifact@v4
        with:
          name: stepreach-${{ matrix.target }}${{ steps.apk.outputs.suffix }}
          path: build/${{ matrix.target }}
          if-no-files-found: error
