"""`compat fetch` takes what npm takes, against a registry on loopback."""

import base64
import threading
from http.server import ThreadingHTTPServer

import pytest

from docbuild.compat import fetch
from docbuild.diagnostics.finding import FindingError
from tests.compat.test_compat_package import LISTING, publish
from tests.helpers.hosts import Handler, serving
from tests.helpers.tls import self_signed


@pytest.fixture
def registry():
    with serving() as server:
        publish(server, server.origin)
        server.scope = server.origin.removeprefix("http:") + "/npm/"
        yield server


@pytest.fixture
def fetch_with(tmp_path, monkeypatch):
    """Fetch with this text as the user's `.npmrc`, and return the version that arrived."""
    monkeypatch.setenv("NPM_CONFIG_USERCONFIG", str(tmp_path / "npmrc"))
    monkeypatch.setattr(fetch, "RETRY_PAUSES_SECONDS", (0, 0))
    # Whatever goes wrong, no request leaves this machine.
    monkeypatch.setattr("docbuild.compat.npm_config.DEFAULT_REGISTRY", "unset:")

    def run(npmrc):
        (tmp_path / "npmrc").write_text(npmrc)
        return fetch.fetch("latest", tmp_path, lambda done, size: None).name

    return run


def test_user_name_and_password_as_azure_artifacts_asks(registry, fetch_with):
    password = base64.b64encode(b"p@ss;#").decode()
    scope = registry.scope
    fetch_with(f'registry={registry.origin}/npm/ ; ours\n{scope}:username=me # I\n{scope}:_password="{password}"')
    assert registry.authorizations == ["Basic " + base64.b64encode(b"me:p@ss;#").decode()] * 2


def test_token_goes_to_another_path_of_the_registrys_server(registry, fetch_with):
    registry.files["/files/10.0.1.tgz"] = registry.files["/npm/10.0.1.tgz"]
    registry.files[LISTING] = registry.files[LISTING].replace(b"/npm/", b"/files/")
    fetch_with(f"registry={registry.origin}/npm/\n{registry.scope}:_authToken=s3cret")
    assert registry.authorizations == ["Bearer s3cret"] * 2


def test_global_config_is_read(registry, fetch_with, tmp_path, monkeypatch):
    monkeypatch.delenv("NPM_CONFIG_GLOBALCONFIG")
    (tmp_path / "node/etc").mkdir(parents=True)
    (tmp_path / "node/etc/npmrc").write_text(f"registry={registry.origin}/npm/")
    assert fetch_with(f"prefix={tmp_path.as_posix()}/node") == "10.0.1"


@pytest.mark.parametrize(("failures", "arrives"), [(2, True), (3, False)])
def test_busy_registry_is_asked_twice_more(registry, fetch_with, failures, arrives):
    statuses = [503] * failures

    class Busy(Handler):
        def do_GET(self):
            if statuses:
                self.send_error(statuses.pop())
            else:
                super().do_GET()

    registry.RequestHandlerClass = Busy
    if arrives:
        assert fetch_with(f"registry={registry.origin}/npm/") == "10.0.1"
    else:
        with pytest.raises(FindingError, match="503"):
            fetch_with(f"registry={registry.origin}/npm/")


@pytest.mark.parametrize("trust", ["strict-ssl", "NODE_EXTRA_CA_CERTS"])
def test_certificate_of_a_company(registry, fetch_with, tmp_path, monkeypatch, trust):
    context, certificate = self_signed(tmp_path)
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        # It answers from the files of the plain server, and lists the package there.
        server.finish_request = registry.finish_request
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        npmrc = f"registry=https://127.0.0.1:{server.server_port}/npm/\n"
        try:
            with pytest.raises(FindingError, match="certificate"):
                fetch_with(npmrc)
            if trust == "strict-ssl":
                npmrc += "strict-ssl=false"
            else:
                monkeypatch.setenv(trust, str(certificate))
            assert fetch_with(npmrc) == "10.0.1"
        finally:
            server.shutdown()
