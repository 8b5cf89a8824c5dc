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
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - if: matrix.target == 'linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y clang cmake lld llvm ninja-build pkg-config libgtk-3-dev libsecret-1-dev \
            libgstreamer1.0-dev libgstreamer-plugins-base1.0-dev
      - run: python -m pip install "flet[cli]==1.0.5"
      - shell: bash
        run: |
          version=$(python -c 'import stepreach; print(stepreach.__version__)')
          flet build ${{ matrix.target }} --python-version 3.12 --build-version "$version" --yes
      - uses: actions/upload-artifact@v4
        with:
          name: stepreach-${{ matrix.target }}
          path: build/${{ matrix.target }}
          if-no-files-found: error
