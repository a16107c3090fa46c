"""The user's npm settings, from the environment and the `.npmrc` files."""

import os
import re
import ssl
import urllib.request
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

DEFAULT_REGISTRY = "https://registry.npmjs.org/"


class NpmConfig:
    def __init__(self, project: Path) -> None:
        given = {
            name[11:].lower(): value for name, value in os.environ.items() if name.lower().startswith("npm_config_")
        }
        user = Path(given.get("userconfig") or "~/.npmrc").expanduser()
        # npm takes the folder with the nearest `package.json` for the project.
        home = next(
            (folder for folder in (project, *project.parents) if os.path.exists(folder / "package.json")), project
        )
        from_environment = {
            name.replace("_", "-") if name[:1] != "/" else name: value for name, value in given.items() if value
        }
        self._values = _read(user) | _read(home / ".npmrc") | _read(project / ".npmrc") | from_environment

    def registry(self, package: str) -> str:
        scoped = self._values.get(f"{package.partition('/')[0]}:registry")
        return (scoped or self._values.get("registry") or DEFAULT_REGISTRY).rstrip("/") + "/"

    def authorization(self, url: str) -> str | None:
        """The credentials that are set for this address, and for no other."""
        parts = urlsplit(url)
        scope = f"//{parts.netloc}{parts.path}".lower()
        while "/" in scope[2:]:
            scope = scope.rpartition("/")[0]
            for key, kind in (("_authtoken", "Bearer"), ("_auth", "Basic")):
                if secret := self._values.get(f"{scope}/:{key}") or self._values.get(f"{scope}:{key}"):
                    return f"{kind} {secret}"
        return None

    def opener(self, url: str) -> urllib.request.OpenerDirector:
        """Without a proxy of npm's own, the usual variables apply."""
        proxy = self._values.get("https-proxy") or self._values.get("proxy")
        host = f".{urlsplit(url).hostname}"
        exempt = any(
            host.endswith(f".{name.strip(' .')}") for name in self._values.get("noproxy", "").split(",") if name
        )
        proxies = (
            {} if exempt else {"http": proxy, "https": proxy} if proxy and proxy not in ("false", "null") else None
        )
        context = ssl.create_default_context(cafile=self._values.get("cafile"))
        return urllib.request.build_opener(
            urllib.request.ProxyHandler(proxies), urllib.request.HTTPSHandler(context=context)
        )


def _read(file: Path) -> dict[str, str]:
    with suppress(OSError):
        text = re.sub(
            r"\$\{(\w+)\}", lambda name: os.environ.get(name[1], ""), file.read_text("utf-8-sig", "replace")
        )
        pairs = (line.partition("=") for line in text.splitlines() if line.strip()[:1] not in ";#")
        return {key.strip().lower(): value.strip().strip("\"'") for key, _, value in pairs}
    return {}
