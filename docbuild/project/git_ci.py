"""Learn from a CI service which branch it builds, since it mostly checks out a bare commit."""

import os
from collections.abc import Collection

# The first that is set counts. In a pull request, the usual variable names a ref that no host shows as a branch.
_VARIABLES = (
    # GitHub Actions
    "GITHUB_HEAD_REF",
    "GITHUB_REF_NAME",
    # AppVeyor, GitLab, Bitbucket, CircleCI and Cloudflare Pages
    "APPVEYOR_REPO_BRANCH",
    "CI_COMMIT_REF_NAME",
    "BITBUCKET_BRANCH",
    "CIRCLE_BRANCH",
    "CF_PAGES_BRANCH",
    # Jenkins
    "CHANGE_BRANCH",
    "GIT_LOCAL_BRANCH",
    "GIT_BRANCH",
    # Azure Pipelines. The last has only the last part of a name like `release/2`.
    "SYSTEM_PULLREQUEST_SOURCEBRANCH",
    "BUILD_SOURCEBRANCH",
    "BUILD_SOURCEBRANCHNAME",
)


def ref_in_ci(remote_names: Collection[str]) -> str | None:
    """Return the branch or tag that CI builds, as a short name or as a full ref. Return None outside CI."""
    for variable in _VARIABLES:
        ref = os.environ.get(variable)
        if not ref:
            continue
        if variable == "GIT_BRANCH":
            # Jenkins puts the remote's name first.
            remote, _, branch = ref.removeprefix("refs/remotes/").partition("/")
            if branch and (remote == "origin" or remote in remote_names):
                return branch
        return ref
    return None
