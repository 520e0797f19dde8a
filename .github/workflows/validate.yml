# This workflow has not run yet: the repository has no home on GitHub.
name: Validate

on:
  push:
  pull_request:
  # Both validators gain rules while we change nothing.
  schedule:
    - cron: "17 6 * * 1"

permissions:
  contents: read

jobs:
  hassfest:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          # hassfest takes every manifest.json for an integration, the demo's too.
          sparse-checkout: custom_components
      - uses: home-assistant/actions/hassfest@master

  hacs:
    runs-on: ubuntu-latest
    steps:
      - uses: hacs/action@main
        with:
          category: integration
