"""Read the TARGET argument of `publish` and `versions`."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from docbuild.publish.archive import SUFFIXES, Archive
from docbuild.publish.bucket import Bucket
from docbuild.publish.folder import Folder
from docbuild.publish.git_branch import GitBranch
from docbuild.publish.record import is_safe
from docbuild.publish.scratch import Scratch
from docbuild.publish.target import PublishTarget

_FORMS = f"use git:BRANCH, s3://BUCKET/PREFIX, a folder, or a file that ends in {', '.join(SUFFIXES)}"


@dataclass(frozen=True)
class Destination:
    """A target as the command line names it, before anything is opened."""

    kind: Literal["git", "s3", "folder", "archive"]
    # The branch, the bucket or the path.
    place: str
    # The site's folder within a branch or a bucket.
    folder: str = ""
    remote: str | None = None
    force: bool = False
    endpoint_url: str | None = None

    def open(self, root: Path, scratch: Scratch) -> PublishTarget:
        """Open the target. `root` is the project's folder. Raises FindingError."""
        if self.kind == "git":
            return GitBranch(self.place, self.folder, root, self.remote, self.force, scratch)
        if self.kind == "s3":
            return Bucket(self.place, self.folder, self.endpoint_url)
        if self.kind == "archive":
            return Archive(Path(self.place), scratch)
        return Folder(Path(self.place))


def read_destination(
    text: str, remote: str | None = None, force: bool = False, endpoint_url: str | None = None
) -> Destination:
    """Parse a target and its flags. Raises ValueError, which never repeats `text`: it may hold a password."""
    if text.startswith("git:") and not text.startswith("git://"):
        branch, _, folder = text.removeprefix("git:").partition(":")
        destination = Destination("git", branch, folder.strip("/"), remote, force)
    elif text.startswith("s3://"):
        if re.match(r"s3://[^/]*[:@]", text):
            raise ValueError("give the credentials in the environment, and another server with `--endpoint-url`")
        bucket, _, prefix = text.removeprefix("s3://").partition("/")
        destination = Destination("s3", bucket, prefix.strip("/"), endpoint_url=endpoint_url)
    elif re.match(r"[^/\\]{2,}:", text):
        # An unknown scheme. One letter before the colon is a Windows drive.
        raise ValueError(_FORMS)
    else:
        destination = Destination("archive" if text.lower().endswith(SUFFIXES) else "folder", text)
    if not destination.place:
        raise ValueError(_FORMS)
    if destination.folder and not is_safe(destination.folder):
        raise ValueError("the site's folder cannot have an empty step, `.`, `..`, `.git` or a backslash")
    if (remote is not None or force) and destination.kind != "git":
        raise ValueError("`--remote` and `--force` are for a target like git:BRANCH")
    if endpoint_url is not None and destination.kind != "s3":
        raise ValueError("`--endpoint-url` is for a target like s3://BUCKET/PREFIX")
    return destination
