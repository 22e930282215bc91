"""The system's Chromium against a live server with the demo in it."""

import shutil

import pytest
from django.conf import settings
from django.db import connections
from playwright.sync_api import expect, sync_playwright

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
TIMEOUT_MS = 30_000

expect.set_options(timeout=TIMEOUT_MS)


@pytest.fixture(scope="module")
def browser():
    """Playwright keeps an event loop running in this thread, so it lives for one module only.

    Meanwhile Django takes the tests for asynchronous code, and gives them connections of their own.
    """
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        pytest.fail("Chromium is not on PATH. `make test` installs it or names the package.", pytrace=False)
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
        only_local = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"
        chromium = playwright.chromium.launch(executable_path=path, args=[only_local, "--disable-quic"])
        yield chromium
        chromium.close()
        connections.close_all()


@pytest.fixture
def visit(browser, live_server, demo, signed_in):
    """``visit("station")``: a new page in a browser profile of its own, signed in as that user.

    ``visit()`` is not signed in; ``visit("station", "/stations/")`` also opens the address.
    An uncaught script error, a breach of the CSP or a request to another host fails the test.
    """
    contexts, faults = [], []

    def watch_console(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def watch_request(request):
        if not request.url.startswith((f"{live_server.url}/", "data:", "blob:")):
            faults.append(f"Request to another host: {request.url}")

    def open_page(username=None, path=None):
        context = browser.new_context(
            base_url=live_server.url,
            viewport={"width": 1366, "height": 768},
            locale="ru-RU",
            timezone_id=settings.TIME_ZONE,
        )
        contexts.append(context)
        context.set_default_timeout(TIMEOUT_MS)
        context.on("weberror", lambda fault: faults.append(fault.error.stack or fault.error.message))
        context.on("console", watch_console)
        context.on("request", watch_request)
        if username:
            session = signed_in(username).cookies[settings.SESSION_COOKIE_NAME]
            context.add_cookies([{"name": session.key, "value": session.value, "url": live_server.url}])
        page = context.new_page()
        if path:
            page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults
