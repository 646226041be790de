"""A server, a Chromium, and tabs that fail their test on a console error or an outside request."""

import json
import os
import shutil
from urllib.parse import quote, urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

# Generous, for a loaded machine. A passing test never waits this long.
PATIENCE_MS = int(os.environ.get("GRAPHLODE_PATIENCE_MS", 40_000))
_SETTLED = """() => window.graphlode?.view?.get?.().v
    && !document.documentElement.hasAttribute("data-busy")
    && !document.querySelector(".picture[aria-busy=true]")"""


class App:
    """One tab on Graphlode."""

    def __init__(self, page, url):
        self.page, self.url = page, url

    def open(self, network="paper-example", *, settle=True, **state):
        """Load the page on a state, as a link would."""
        fields = {"v": 2, "network": network, **state}
        texts = {
            name: value if isinstance(value, str) else json.dumps(value) for name, value in fields.items()
        }
        if self.page.url.startswith(self.url):
            self.page.goto("about:blank")  # Or only the part after the # would change, with no load.
        self.page.goto(self.url + "#" + "&".join(f"{name}={quote(text)}" for name, text in texts.items()))
        return self.settle() if settle else self

    def settle(self):
        """Wait until the latest state is painted and nothing runs."""
        self.until(_SETTLED)
        return self

    def until(self, condition):
        """Wait for a JavaScript function to hold. Playwright's wait needs eval, which the page forbids."""
        self.page.evaluate(
            f"""() => new Promise((resolve, reject) => {{
                const holds = {condition};
                const end = Date.now() + {PATIENCE_MS};
                const check = () => holds() ? resolve()
                    : Date.now() > end ? reject(`Never: ${{holds}}`) : setTimeout(check, 20);
                check();
            }})"""
        )

    def state(self):
        return self.page.evaluate("graphlode.view.get()")

    def scores(self):
        texts = self.page.locator("#cards .card-score").all_text_contents()
        return [float(text.replace(",", "")) for text in texts]

    def expect_scores(self, scores):
        """Wait until the cards show these scores."""
        from graphlode_app.ui.widgets import number

        expect(self.page.locator("#cards .card-score")).to_have_text([number(score) for score in scores])


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """The address of the one server, whose library is in a folder of its own."""
    import graphlode
    from graphlode_app.app import create_app
    from graphlode_app.server.serving import running

    graphlode.warm_up()  # So that no test's patience is spent on compiling.
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRAPHLODE_HOME", str(tmp_path_factory.mktemp("served")))
        dash_app = create_app()
    with running(dash_app) as url:
        yield url


def _chromium_path():
    """The Chromium that GRAPHLODE_CHROMIUM names, or one on the PATH, or None for Playwright's own."""
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    return os.environ.get("GRAPHLODE_CHROMIUM") or next(found, None)


def launch_chromium(playwright):
    return playwright.chromium.launch(executable_path=_chromium_path())


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    """One for all tests, since its cache of compiled scripts saves a third of their time."""
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        context = playwright.chromium.launch_persistent_context(
            tmp_path_factory.mktemp("chromium"),
            executable_path=_chromium_path(),
            args=["--disable-gpu"],
            viewport={"width": 1366, "height": 657},
            color_scheme="light",
        )
        context.set_default_timeout(PATIENCE_MS)
        yield context
        context.close()


@pytest.fixture
def faults():
    """Console errors and outside requests. A test that causes one on purpose takes it out."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def new_app(profile, server, faults):
    """Opens another tab, on the shared server unless given another address. It leaves nothing stored."""
    origins = set()

    def open_tab(url=server):
        page = profile.new_page()
        origins.add("{0.scheme}://{0.netloc}".format(urlsplit(url)))
        inside = (url.split("?")[0], "data:", "blob:", "file:")
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: request.url.startswith(inside) or faults.append(request.url))
        return App(page, url)

    yield open_tab
    blank, *tabs = profile.pages
    for tab in tabs:
        tab.close()
    profile.clear_cookies()
    tools = profile.new_cdp_session(blank)
    for origin in origins:
        tools.send("Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "all"})
    tools.detach()


@pytest.fixture
def app(new_app):
    return new_app()


@pytest.fixture
def page(app):
    return app.page
