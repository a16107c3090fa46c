"""The user's npm settings, from the environment and the `.npmrc` files."""

import base64
import os
import ssl
import warnings
from pathlib import Path
from urllib.parse import urlsplit

from docbuild.compat.npmrc import global_npmrc, read_npmrc
from docbuild.project.config.compat import PACKAGE
from docbuild.system.http import is_same_server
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
            self._values.update(read_npmrc(file))
        self._values.update(environment)
        if global_file := global_npmrc(self._values):
            self._values = read_npmrc(global_file) | self._values

    def registry(self, package: str) -> str:
        scoped = self._values.get(f"{package.partition('/')[0]}:registry")
        return (scoped or self._values.get("registry") or DEFAULT_REGISTRY).rstrip("/") + "/"

    def authorization(self, url: str) -> str | None:
        """Give the `Authorization` header for a URL. Any path on the registry's server gets the registry's."""
        registry = self.registry(PACKAGE)
        own = self._authorization_below(url)
        return own or (self._authorization_below(registry) if is_same_server(registry, url) else None)

    def _authorization_below(self, url: str) -> str | None:
        """Give the header that is set for this URL or a folder above it."""
        parts = urlsplit(url)
        scope = f"//{parts.netloc}{parts.path}".lower()
        while "/" in scope[2:]:
            scope = scope.rpartition("/")[0]
            for key, scheme in (("_authtoken", "Bearer"), ("_auth", "Basic")):
                if secret := self._credential(scope, key):
                    return f"{scheme} {secret}"
            user = self._credential(scope, "username")
            encoded_password = self._credential(scope, "_password")
            if user and encoded_password:
                # Like npm, this takes base64 that lacks its padding.
                pair = f"{user}:".encode() + base64.b64decode(f"{encoded_password}==")
                return f"Basic {base64.b64encode(pair).decode()}"
        return None

    def _credential(self, scope: str, key: str) -> str | None:
        return self._values.get(f"{scope}/:{key}") or self._values.get(f"{scope}:{key}")

    def http_client(self) -> HttpClient:
        """Make a client that uses npm's proxy and certificates."""
        ca_file = self._values.get("cafile")
        context = ssl.create_default_context(cafile=ca_file)
        extra_certificates = os.environ.get("NODE_EXTRA_CA_CERTS", "")
        if not ca_file and os.path.isfile(extra_certificates):
            context.load_verify_locations(extra_certificates)
        if self._values.get("strict-ssl") == "false":
            context.check_hostname = False
            context.verify_mode = ssl.CERT_NONE
            warnings.filterwarnings("ignore", "Unverified HTTPS request")
        return HttpClient(choose_proxy=self._proxy, ssl_context=context)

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
