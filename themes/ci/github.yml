# Checks the docs in every pull request, and deploys the default branch to GitHub Pages.
# Under Settings > Pages, the source must be `GitHub Actions`.
name: Docs

on:
  push:
    branches: @branches@
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  # The folder of the config.
  DOCS: @folder@
  # Where pip gets docbuild: `git+URL@COMMIT`, or the address or path of a wheel.
  DOCBUILD_SOURCE: @source@
  DEPLOYS: ${{ github.event_name != 'pull_request' && github.ref == format('refs/heads/{0}', github.event.repository.default_branch) }}

jobs:
  build:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    outputs:
      deploys: ${{ env.DEPLOYS }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          # 0 is the whole history, which `lastModified` needs.
          fetch-depth: @depth@
          lfs: true
          submodules: recursive
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: actions/cache@v5
        with:
          path: |
            ~/.cache/pip
            @cache_line@
          key: docbuild-${{ runner.os }}-${{ github.sha }}
          restore-keys: docbuild-${{ runner.os }}-
      - name: Install docbuild
        run: |
          @install@
      - name: Fetch compatibility data
        run: |
          @fetch@
      - name: Check
        run: docbuild check "$DOCS" --format github
      - id: pages
        if: env.DEPLOYS == 'true'
        uses: actions/configure-pages@v6
      - name: Build
        if: env.DEPLOYS == 'true'
        run: docbuild publish "$RUNNER_TEMP/site" "$DOCS" --base-url "$BASE_URL" --logLevel warning
        env:
          BASE_URL: ${{ steps.pages.outputs.base_url }}
      - if: env.DEPLOYS == 'true'
        uses: actions/upload-pages-artifact@v5
        with:
          path: ${{ runner.temp }}/site
          include-hidden-files: true

  deploy:
    needs: build
    if: needs.build.outputs.deploys == 'true'
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    concurrency: github-pages
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
