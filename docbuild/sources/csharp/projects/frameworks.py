"""The symbols that a target framework defines for `#if`."""

import re
from typing import NamedTuple

Version = tuple[int, ...]

NET_CORE = ".NETCoreApp"
NET_STANDARD = ".NETStandard"
NET_FRAMEWORK = ".NETFramework"

_MONIKER = re.compile(r"(net|netcoreapp|netstandard)(\d{1,3}(?:\.\d{1,2})?)(?:-([a-z]+)[\d.]*)?")
_RELEASES = {
    NET_CORE: "1.0 1.1 2.0 2.1 2.2 3.0 3.1",
    NET_STANDARD: "1.0 1.1 1.2 1.3 1.4 1.5 1.6 2.0 2.1",
    NET_FRAMEWORK: "2.0 3.0 3.5 4.0 4.5 4.5.1 4.5.2 4.6 4.6.1 4.6.2 4.7 4.7.1 4.7.2 4.8 4.8.1",
}
# From this version on, .NET Core is called .NET.
_FIRST_NET = 5


class Framework(NamedTuple):
    """A target framework such as `net8.0-windows`."""

    family: str
    version: Version
    platform: str = ""


def read_framework(moniker: str) -> Framework | None:
    found = _MONIKER.fullmatch(moniker.strip().lower())
    if found is None:
        return None
    prefix, number, platform = found.groups("")
    if prefix == "netstandard":
        return Framework(NET_STANDARD, _version(number))
    if prefix == "netcoreapp" or "." in number:
        return Framework(NET_CORE, _version(number), platform)
    if len(number) == 1 or number.startswith("1"):
        return Framework(NET_CORE, (int(number), 0), platform)
    return Framework(NET_FRAMEWORK, tuple(map(int, number)))


def framework_symbols(framework: Framework) -> set[str]:
    versions = [_version(release) for release in _RELEASES[framework.family].split()]
    symbols = {framework.family.removeprefix(".").upper(), _symbol(framework.family, framework.version)}
    if framework.family == NET_CORE and framework.version[0] >= _FIRST_NET:
        symbols.add("NET")
        versions += [(major, 0) for major in range(_FIRST_NET, framework.version[0] + 1)]
    for version in versions:
        if version <= framework.version:
            symbols.add(_symbol(framework.family, version) + "_OR_GREATER")
    if framework.platform:
        symbols.add(framework.platform.upper())
    return symbols


def is_compatible(target: Framework, wanted: Framework) -> bool:
    """Tell whether a project for `target` can use a library for `wanted`."""
    if target.family == wanted.family:
        return target.version >= wanted.version
    if wanted.family != NET_STANDARD:
        return False
    return wanted.version <= (2, 0) or (target.family == NET_CORE and target.version >= (3, 0))


def _version(number: str) -> Version:
    return tuple(map(int, number.split(".")))


def _symbol(family: str, version: Version) -> str:
    if family == NET_FRAMEWORK:
        return "NET" + "".join(map(str, version))
    is_net = family == NET_CORE and version[0] >= _FIRST_NET
    prefix = "NET" if is_net else family.removeprefix(".").upper()
    return prefix + "_".join(map(str, version))
