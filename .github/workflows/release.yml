# This workflow has not run yet: the repository has no home on GitHub.
name: Release

on:
  release:
    types: [published]

permissions: {}

jobs:
  zip:
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: scripts/release --tag "$GITHUB_REF_NAME"
      - run: gh release upload "$GITHUB_REF_NAME" dist/same_receiver.zip
        env:
          GH_TOKEN: ${{ github.token }}
