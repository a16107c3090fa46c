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
    """Git and S3 servers repeat addresses and keys in their errors."""
    from_environment = (value for name, value in os.environ.items() if _SECRET_VARIABLE.search(name))
    # A short value would also match ordinary words.
    secrets = {*(each for each in known if len(each) > 3), *(each for each in from_environment if len(each) > 7)}
    for secret in sorted(secrets, key=len, reverse=True):
        text = text.replace(secret, _HIDDEN)
    return _QUERY.sub(rf"\1{_HIDDEN}", _USER.sub(f"{_HIDDEN}@", text))


def failure(message: str, help: str | None = None) -> FindingError:
    return codes.PUBLISH_FAILED.exception(None, without_secrets(message), help)
