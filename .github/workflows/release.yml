# Runs the tests on each system, builds a binary, a wheel and a VS Code extension there, and keeps them
# as artifacts. It publishes nothing. This workflow has never run; docs/platforms.md says what has.
name: Release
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
        os: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: { python-version: "3.12" }
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: rustup update stable
      - run: cargo test --locked
      - run: pip install 'maturin>=1,<2'
      - run: maturin build --release --locked --out dist
      - run: pip install --no-index dist/*.whl
      - run: sdd-coverage scan fixtures/shop --min-coverage 62.5
      - run: npm ci --prefix editors/vscode
      - run: npm run --prefix editors/vscode package
      - uses: actions/upload-artifact@v4
        with:
          name: sdd-coverage-${{ runner.os }}-${{ runner.arch }}
          path: |
            dist/*.whl
            dist/*.vsix
            target/release/sdd-coverage
            target/release/sdd-coverage.exe
