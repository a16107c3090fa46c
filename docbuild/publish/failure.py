"""Say why publishing failed, with no credential in the words."""

import os
import re
from collections.abc import Iterable

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import FindingError

_HIDDEN = "***"
_SECRET_VARIABLE = re.compile(r"TOKEN|SECRET|PASSWORD|ACCESS_KEY", re.I)
_USER = re.compile(r"(?<=://)\S+@")
_QUERY = re.compile(r"""(://[^\s?]*\?)[^\s'"`]+""")


def without_secrets(text: str, known: Iterable[str] = ()) -> str:
    """Hide passwords, tokens and keys in a message. Git and S3 servers repeat URLs and keys in their errors."""
    from_environment = (value for name, value in os.environ.items() if _SECRET_VARIABLE.search(name))
    # A short value would also match ordinary words.
    secrets = {secret for secret in known if len(secret) > 3}
    secrets.update(secret for secret in from_environment if len(secret) > 7)
    for secret in sorted(secrets, key=len, reverse=True):
        text = text.replace(secret, _HIDDEN)
    text = _USER.sub(f"{_HIDDEN}@", text)
    return _QUERY.sub(rf"\1{_HIDDEN}", text)


def failure(message: str, help: str | None = None) -> FindingError:
    """Make the error that stops a publish."""
    return codes.PUBLISH_FAILED.exception(None, without_secrets(message), help)
