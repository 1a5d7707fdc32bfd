# Tests every push and pull request, and publishes main's site to GitHub Pages.
# This workflow has not yet been run on GitHub; see docs/publishing.md.
name: Test and publish

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      # A later Clippy has new lints, which would fail code that has not changed.
      - run: rustup default 1.95
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/cache@v4
        with:
          path: |
            ~/.cache/throng
            ~/.cargo/registry
          key: throng-${{ hashFiles('Cargo.lock', 'tests/*/requirements.txt') }}
          restore-keys: throng-
      - run: bash .ci/run
      # The browser tests have built dist/, so the site that is published is the one they tested.
      - uses: actions/upload-pages-artifact@v3
        if: github.event_name == 'push'
        with:
          path: dist

  publish:
    if: github.event_name == 'push'
    needs: test
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
