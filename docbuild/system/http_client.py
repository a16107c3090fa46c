"""The one HTTP client, which sends single requests through urllib3.

urllib3 is slow to import, so only code that is about to use the network imports this module.
"""

import base64
import http.client
import ipaddress
import socket
import ssl
import urllib.request
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from http.cookiejar import CookieJar
from typing import Any, Self, cast
from urllib.parse import unquote, urlsplit

import urllib3
from urllib3 import exceptions

Response = urllib3.BaseHTTPResponse
# Gives the URL of the proxy for a URL, or None for a direct connection.
ProxyChooser = Callable[[str], str | None]


class LinkLocalAddressError(Exception):
    """A request was not sent, because its host has a link-local address."""


def system_proxy(url: str) -> str | None:
    """The proxy that the usual environment variables, or the system's settings, name for a URL."""
    parts = urlsplit(url)
    proxy = urllib.request.getproxies().get(parts.scheme)
    if not proxy or urllib.request.proxy_bypass(parts.netloc):
        return None
    return proxy


class HttpClient:
    """Sends requests, from any number of threads. It follows no redirect and repeats no request.

    A failure is raised as the standard library's own error: ValueError for a malformed URL, and otherwise an
    OSError such as `TimeoutError`, `socket.gaierror` or `ssl.SSLCertVerificationError`.
    """

    def __init__(
        self,
        *,
        choose_proxy: ProxyChooser = system_proxy,
        ssl_context: ssl.SSLContext | None = None,
        keep_cookies: bool = False,
        refuse_link_local: bool = False,
    ) -> None:
        self._choose_proxy = choose_proxy
        self._ssl_context = ssl_context or ssl.create_default_context()
        self._cookies = CookieJar() if keep_cookies else None
        self._refuse_link_local = refuse_link_local
        self._pools_by_proxy: dict[str | None, urllib3.PoolManager] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        for pools in self._pools_by_proxy.values():
            pools.clear()

    @contextmanager
    def request(self, method: str, url: str, headers: Mapping[str, str], timeout: float) -> Iterator[Response]:
        """Send one request, and give the response with its body unread and not decoded."""
        with _standard_errors():
            target = urllib3.util.parse_url(url)
            if target.scheme not in ("http", "https") or not target.host:
                raise ValueError("it is no web address")
            if self._refuse_link_local and _has_link_local_address(target.host.strip("[]")):
                raise LinkLocalAddressError(target.host)
            # The cookie jar works on the standard library's requests.
            request = urllib.request.Request(url, headers={"User-Agent": "docbuild", **headers})
            if self._cookies is not None:
                self._cookies.add_cookie_header(request)
            response = self._pools_for(url).urlopen(
                method,
                target._replace(auth=None, fragment=None).url,
                # With no idle connections, a check of many hosts cannot run out of file descriptors.
                headers={**dict(request.header_items()), "Connection": "close"},
                timeout=timeout,
                retries=False,
                redirect=False,
                preload_content=False,
                decode_content=False,
            )
            try:
                if self._cookies is not None:
                    self._cookies.extract_cookies(cast(Any, response), request)
                yield response
            finally:
                response.close()

    def _pools_for(self, url: str) -> urllib3.PoolManager:
        proxy = self._choose_proxy(url)
        if proxy not in self._pools_by_proxy:
            self._pools_by_proxy[proxy] = self._make_pools(proxy)
        return self._pools_by_proxy[proxy]

    def _make_pools(self, proxy: str | None) -> urllib3.PoolManager:
        if proxy is None:
            return urllib3.PoolManager(ssl_context=self._ssl_context)
        try:
            proxy_url, authorization = split_credentials(proxy if "://" in proxy else f"http://{proxy}")
            headers = {"Proxy-Authorization": authorization} if authorization else {}
            return urllib3.ProxyManager(proxy_url, proxy_headers=headers, ssl_context=self._ssl_context)
        except ValueError:
            # The error's own text may hold a part of the proxy's password.
            raise ConnectionError("the proxy's address is not an http or https URL") from None


def split_credentials(url: str) -> tuple[str, str | None]:
    """Take `user:password@` out of a URL, and give it as the value of an `Authorization` header."""
    parts = urlsplit(url)
    credentials, _, host = parts.netloc.rpartition("@")
    if not credentials:
        return url, None
    if ":" not in credentials:
        credentials += ":"
    encoded = base64.b64encode(unquote(credentials).encode()).decode()
    return parts._replace(netloc=host).geturl(), f"Basic {encoded}"


def is_link_local(ip_address: str) -> bool:
    """Whether an IP address is link-local, which is where a cloud serves its machines their credentials."""
    parsed = ipaddress.ip_address(ip_address)
    if isinstance(parsed, ipaddress.IPv6Address) and parsed.ipv4_mapped:
        return parsed.ipv4_mapped.is_link_local
    return parsed.is_link_local


def _has_link_local_address(host: str) -> bool:
    try:
        found = socket.getaddrinfo(host, None)
    except socket.gaierror:
        # A proxy may know a name that this machine does not.
        return False
    return any(is_link_local(str(socket_address[0])) for *_, socket_address in found)


@contextmanager
def _standard_errors() -> Iterator[None]:
    """Raise what lies behind urllib3's errors, whose own messages name Python objects and whole URLs."""
    try:
        yield
    except (exceptions.LocationValueError, http.client.InvalidURL):
        raise ValueError("the address is malformed") from None
    except exceptions.ProxyError as error:
        cause = _root_cause(error)
        raise ConnectionError(f"the proxy failed: {cause.strerror or cause}") from None
    except (exceptions.HTTPError, http.client.HTTPException) as error:
        raise _root_cause(error) from None


def _root_cause(error: BaseException) -> OSError:
    cause: BaseException | None = error
    while cause is not None:
        if isinstance(cause, http.client.IncompleteRead):
            return ConnectionError("the download was cut short")
        if isinstance(cause, OSError):
            return cause
        cause = cause.__cause__ or cause.__context__
    return ConnectionError("the answer is not valid HTTP")
