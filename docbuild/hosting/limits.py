"""Warn when a site nears what its host takes. The limits change, so none of them stops a build."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from docbuild.diagnostics import codes
from docbuild.diagnostics.finding import Finding, Location
from docbuild.project.config.hosting import AZURE, CLOUDFLARE, GITHUB, NETLIFY

_MB = 10**6
_MIB = 2**20
# The share of a limit from which there is a warning.
_NEAR = 0.9


@dataclass(frozen=True)
class Limits:
    """What one host takes. 0 means that it has no such limit."""

    title: str
    files: int = 0
    files_in_a_folder: int = 0
    site_bytes: int = 0
    file_bytes: int = 0


LIMITS = {
    GITHUB: Limits("GitHub Pages", site_bytes=1000 * _MB, file_bytes=100 * _MIB),
    NETLIFY: Limits("Netlify", files_in_a_folder=54_000),
    CLOUDFLARE: Limits("Cloudflare Pages' free plan", files=20_000, file_bytes=25 * _MIB),
    AZURE: Limits("Azure Static Web Apps' free plan", files=15_000, site_bytes=250 * _MB),
}


def check_limits(host: str, sizes: Mapping[str, int], location: Location | None) -> Iterator[Finding]:
    """Yield a warning for each limit of the host that files of these sizes are near or past."""
    limits = LIMITS.get(host, Limits(""))

    def check(subject: str, amount: int, limit: int, unit: str) -> Iterator[Finding]:
        def with_unit(number: int) -> str:
            return f"{number / _MB:,.1f} MB" if unit == "bytes" else f"{number:,} {unit}"

        if limit and amount >= limit * _NEAR:
            verdict = "past" if amount > limit else "near"
            message = (
                f"{subject} has {with_unit(amount)}, which is {verdict} the {with_unit(limit)} of {limits.title}"
            )
            yield codes.HOST_LIMIT.at(location, message)

    yield from check("the site", len(sizes), limits.files, "files")
    yield from check("the site", sum(sizes.values()), limits.site_bytes, "bytes")
    for path, size in sizes.items():
        if limits.file_bytes and size >= limits.file_bytes * _NEAR:
            yield from check(f"`{path}`", size, limits.file_bytes, "bytes")
    for folder, count in Counter(path.rpartition("/")[0] for path in sizes).most_common(1):
        yield from check(f"the folder `{folder}/`", count, limits.files_in_a_folder, "files")
