"""Print single pages, each in a tab of one browser."""

import base64
import queue
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from docbuild import __version__
from docbuild.pdf.browser import Browser, BrowserError, running_browser
from docbuild.pdf.built_site import BuiltSite
from docbuild.pdf.page_requests import PageTraffic, RequestHandler

# A page that is still changing after this long is printed as it is.
SETTLE_TIMEOUT_SECONDS = 30
# A tab is replaced now and then, since its memory only grows.
_PAGES_OF_A_TAB = 25
# In inches. A page's own `@page` rule wins.
_MARGINS = {"marginTop": 0.7, "marginBottom": 0.7, "marginLeft": 0.7, "marginRight": 0.7}
_POINTS_PER_INCH = 72


class PrintedPage(NamedTuple):
    pdf: bytes
    traffic: PageTraffic
    # What `finish` of prepare_page.js returned.
    facts: dict[str, Any]
    is_settled: bool


class _Tab:
    def __init__(self, browser: Browser, user_agent: str) -> None:
        self._browser = browser
        # The tab's main frame has the same id.
        self.id: str = browser.call("Target.createTarget", url="about:blank", newWindow=True)["targetId"]
        self._session = browser.call("Target.attachToTarget", targetId=self.id, flatten=True)["sessionId"]
        self.pages_printed = 0
        script = Path(__file__).with_name("prepare_page.js").read_text("utf-8")
        self.call("Page.enable")
        self.call("Page.addScriptToEvaluateOnNewDocument", source=script)
        self.call("Emulation.setUserAgentOverride", userAgent=user_agent)
        # With print styles from the start, the fonts and images of those styles are waited for.
        light = {"name": "prefers-color-scheme", "value": "light"}
        self.call("Emulation.setEmulatedMedia", media="print", features=[light])

    def call(self, method: str, **parameters: Any) -> dict[str, Any]:
        return self._browser.call(method, self._session, **parameters)

    def evaluate(self, expression: str) -> Any:
        reply = self.call("Runtime.evaluate", expression=expression, awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in reply:
            raise BrowserError("the page could not be prepared for printing")
        return reply["result"].get("value")

    def print(self, **options: Any) -> bytes:
        self.pages_printed += 1
        return base64.b64decode(self.call("Page.printToPDF", **_MARGINS, **options)["data"])

    def close(self) -> None:
        self._browser.call("Target.closeTarget", targetId=self.id)


class Printer:
    """Prints pages of a site. Any number of threads may use it, and its methods raise BrowserError."""

    def __init__(self, browser: Browser, requests: RequestHandler) -> None:
        self._browser = browser
        self._requests = requests
        self._idle_tabs: queue.SimpleQueue[_Tab] = queue.SimpleQueue()
        # Scripts that were written for DocFX tell by this word that they are being printed.
        self._user_agent = f"{browser.call('Browser.getVersion')['userAgent']} docbuild/{__version__} docfx/pdf"

    def print_page(self, url: str, *, background: bool, html: str | None = None) -> PrintedPage:
        """Print the site's page at `url`, or `html` as if it were there."""
        traffic = PageTraffic(url, None if html is None else html.encode())
        with self._tab() as tab:
            self._requests.watch(tab.id, traffic)
            if error := tab.call("Page.navigate", url=url).get("errorText"):
                raise BrowserError(f"the page did not load: {error}")
            is_settled = _wait_until_settled(tab, traffic)
            facts = tab.evaluate("docbuildPdf.finish()")
            pdf = tab.print(printBackground=background, preferCSSPageSize=True, generateTaggedPDF=True)
            self._requests.watch(tab.id, PageTraffic())
        return PrintedPage(pdf, traffic, facts, is_settled)

    def print_margins(
        self, title: str, header: str, footer: str, size: tuple[float, float], sheets: range, sheet_count: int
    ) -> bytes:
        """Print some sheets of a book with nothing on them but the header and the footer. The size is in points."""
        html = '<div style="height: 1px; break-after: page"></div>' * sheet_count
        with self._tab() as tab:
            tab.call("Page.navigate", url="about:blank")
            tab.call("Page.setDocumentContent", frameId=tab.id, html=f"<title>{escape(title)}</title>{html}")
            return tab.print(
                paperWidth=size[0] / _POINTS_PER_INCH,
                paperHeight=size[1] / _POINTS_PER_INCH,
                pageRanges=f"{sheets.start + 1}-{sheets.stop}",
                displayHeaderFooter=True,
                # With an empty template, the browser would use its own.
                headerTemplate=header or "<span></span>",
                footerTemplate=footer or "<span></span>",
                generateTaggedPDF=False,
            )

    @contextmanager
    def _tab(self) -> Iterator[_Tab]:
        """Lend a tab. One in which printing failed is not used again."""
        try:
            tab = self._idle_tabs.get_nowait()
        except queue.Empty:
            tab = _Tab(self._browser, self._user_agent)
        yield tab
        if tab.pages_printed < _PAGES_OF_A_TAB:
            self._idle_tabs.put(tab)
        else:
            tab.close()


def _wait_until_settled(tab: _Tab, traffic: PageTraffic) -> bool:
    """Wait until a page neither changes nor loads anything, and say whether that came to pass."""
    deadline = time.monotonic() + SETTLE_TIMEOUT_SECONDS
    while time.monotonic() < deadline:
        requests_before = traffic.started
        if tab.evaluate("docbuildPdf.isSettled()") and traffic.started == requests_before and not traffic.waiting:
            return True
        time.sleep(0.01)
    return False


@contextmanager
def open_printer(program: str, site: BuiltSite, allowed_hosts: Sequence[str]) -> Iterator[Printer]:
    with running_browser(program) as browser, closing(RequestHandler(browser, site, allowed_hosts)) as requests:
        yield Printer(browser, requests)
