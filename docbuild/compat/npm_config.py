"""The user's npm settings, from the environment and the `.npmrc` files."""

import os
import re
from pathlib import Path
from urllib.parse import urlsplit

from docbuild.system.http_client import HttpClient, system_proxy

DEFAULT_REGISTRY = "https://registry.npmjs.org/"
_VARIABLE_PREFIX = "npm_config_"


class NpmConfig:
    """Tells which registry, credentials and proxy npm would use in a project."""

    def __init__(self, project: Path) -> None:
        environment = _read_environment()
        user_file = Path(environment.get("userconfig") or "~/.npmrc").expanduser()
        self._values: dict[str, str] = {}
        for file in (user_file, _package_root(project) / ".npmrc", project / ".npmrc"):
            self._values.update(_read_file(file))
        self._values.update(environment)

    def registry(self, package: str) -> str:
        scoped = self._values.get(f"{package.partition('/')[0]}:registry")
        return (scoped or self._values.get("registry") or DEFAULT_REGISTRY).rstrip("/") + "/"

    def authorization(self, url: str) -> str | None:
        """Give the `Authorization` header that is set for this URL or a folder above it."""
        parts = urlsplit(url)
        scope = f"//{parts.netloc}{parts.path}".lower()
        while "/" in scope[2:]:
            scope = scope.rpartition("/")[0]
            for key, scheme in (("_authtoken", "Bearer"), ("_auth", "Basic")):
                secret = self._values.get(f"{scope}/:{key}") or self._values.get(f"{scope}:{key}")
                if secret:
                    return f"{scheme} {secret}"
        return None

    def http_client(self) -> HttpClient:
        """Make a client that uses npm's proxy and certificates."""
        return HttpClient(choose_proxy=self._proxy, ca_file=self._values.get("cafile"))

    def _proxy(self, url: str) -> str | None:
        """Give the proxy for a URL. Without a proxy of npm's own, the usual variables apply."""
        host = f".{urlsplit(url).hostname}"
        for exempt in self._values.get("noproxy", "").split(","):
            if exempt and host.endswith(f".{exempt.strip(' .')}"):
                return None
        proxy = self._values.get("https-proxy") or self._values.get("proxy")
        if proxy and proxy not in ("false", "null"):
            return proxy
        return system_proxy(url)


def _package_root(project: Path) -> Path:
    """Find the folder with the nearest `package.json`, which npm takes for the project."""
    for folder in (project, *project.parents):
        if os.path.exists(folder / "package.json"):
            return folder
    return project


def _read_environment() -> dict[str, str]:
    values = {}
    for variable, value in os.environ.items():
        if value and variable.lower().startswith(_VARIABLE_PREFIX):
            key = variable.lower().removeprefix(_VARIABLE_PREFIX)
            # A key like `//host/:_authToken` keeps its underscore.
            values[key if key.startswith("/") else key.replace("_", "-")] = value
    return values


def _read_file(file: Path) -> dict[str, str]:
    try:
        text = file.read_text("utf-8-sig", "replace")
    except OSError:
        return {}
    text = re.sub(r"\$\{(\w+)\}", lambda variable: os.environ.get(variable[1], ""), text)
    values = {}
    for line in map(str.strip, text.splitlines()):
        if line and not line.startswith((";", "#")):
            key, _, value = line.partition("=")
            values[key.strip().lower()] = value.strip().strip("\"'")
    return values
