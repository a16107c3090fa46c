"""Give a finished page the URLs that its host needs."""

from docbuild.cache.dependencies import DependencyTracker
from docbuild.hosting.redirect_page import redirect_page
from docbuild.links.rewrite import change_links, to_clean_url, to_root_relative, with_root_url
from docbuild.project.model import Project
from docbuild.project.site_paths import NOT_FOUND


class HostedPages:
    """Rewrites the links in rendered pages for `rootUrl`, clean URLs and the base path."""

    def __init__(self, project: Project, tracker: DependencyTracker) -> None:
        self._root_url = tracker.setting("rootUrl", project.root_url)
        self.hosting = tracker.setting("hosting", project.hosting)

    def redirect(self, path: str, target: str) -> str:
        """Return the redirect page at an output path."""
        target = with_root_url(target, self._root_url())
        return redirect_page(to_clean_url(target, path) if self.hosting().clean_urls else target, path)

    def finish(self, path: str, text: str) -> str:
        """Return a rendered file as it is to be written."""
        if not path.endswith(".html"):
            return text
        root_url = self._root_url()
        hosting = self.hosting()
        if root_url:
            # The theme starts the 404 page's own links at the base path.
            own_links = (hosting.base_path,) if path == NOT_FOUND else ()
            text = change_links(
                text, lambda link: link if link.startswith(own_links) else with_root_url(link, root_url), "/"
            )
        if hosting.clean_urls:
            text = change_links(text, lambda url: to_clean_url(url, path), ".html")
        if path == NOT_FOUND and (hosting.root or hosting.host or hosting.version):
            text = change_links(text, lambda url: to_root_relative(url, hosting.base_path))
        return text
