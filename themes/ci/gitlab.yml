# Checks the docs in every merge request, and deploys the default branch to GitLab Pages.
.docs:
  image: python:3.12
  variables:
    # The folder of the config.
    DOCS: @folder@
    # Where pip gets docbuild: `git+URL@COMMIT`, or the address or path of a wheel.
    # A CI/CD variable of the project with this name replaces it.
    DOCBUILD_SOURCE: @source@
    # 0 is the whole history, which `lastModified` needs.
    GIT_DEPTH: "@depth@"
    # The runner fetches Git LFS content by itself.
    GIT_SUBMODULE_STRATEGY: recursive
  cache:
    key: docbuild
    paths:
      - @cache@
  before_script:
    - |
      @install@
    - |
      @fetch@

check-docs:
  extends: .docs
  script:
    - docbuild check "$DOCS"
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"

pages:
  extends: .docs
  stage: deploy
  script:
    - docbuild publish docbuild-site "$DOCS" --base-url "$CI_PAGES_URL"
  pages:
    publish: docbuild-site
  artifacts:
    paths:
      - docbuild-site
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
