"""A user of a running site, without a browser."""

import json
import ssl
from http.client import HTTPConnection, HTTPSConnection
from http.cookiejar import CookieJar
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, HTTPHandler, HTTPSHandler, ProxyHandler, Request, build_opener

import lxml.html


def refusal(action, *arguments):
    """The status and the text with which the site refuses."""
    try:
        action(*arguments)
    except HTTPError as error:
        with error:
            return error.code, error.read().decode()
    raise AssertionError("The site did not refuse")


class _Computer(HTTPHandler, HTTPSHandler):
    """Has a loopback address of its own, and trusts one certificate."""

    def __init__(self, address, certificate):
        super().__init__()
        self._options = {"source_address": (address, 0)}
        self._trust = certificate and ssl.create_default_context(cafile=certificate)

    def http_open(self, request):
        return self.do_open(HTTPConnection, request, **self._options)

    def https_open(self, request):
        return self.do_open(HTTPSConnection, request, context=self._trust, **self._options)


class Visitor:
    def __init__(self, url, certificate=None, address="127.0.0.1"):
        self.url = url
        self.headers = {"Origin": url}
        self.cookies = CookieJar()
        self._opener = build_opener(
            ProxyHandler({}), HTTPCookieProcessor(self.cookies), _Computer(address, certificate)
        )

    def open(self, url, data=None, headers=None):
        """Follows redirects; an error status raises ``HTTPError``."""
        return self._opener.open(Request(url, data, self.headers | (headers or {})), timeout=120)

    def fetch(self, path, data=None, headers=None):
        with self.open(self.url + path, data, headers) as response:
            return response.read()

    def json(self, path):
        return json.loads(self.fetch(path))

    def page(self, path):
        return lxml.html.fromstring(self.fetch(path).decode())

    def post(self, path, fields):
        """Open the page for its token, and send a form to it."""
        token = self.page(path).xpath("//input[@name='csrfmiddlewaretoken']/@value")[0]
        return self.send(path, fields, token)

    def send(self, path, fields, token=None):
        token = token or self._token()
        data = urlencode({**fields, "csrfmiddlewaretoken": token}).encode()
        return lxml.html.fromstring(self.fetch(path, data).decode())

    def _token(self):
        return next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")

    def sign_in(self, username, password):
        self.post("/accounts/sign-in/", {"username": username, "password": password})
        assert any(cookie.name == "sessionid" for cookie in self.cookies), f"{username} was not let in"

    def section(self, path):
        """The subsection's ``html`` and ``version``, as its editor gets them."""
        return json.loads(self.page(path).get_element_by_id("editor-config").text)

    def save(self, path, text, version):
        """As the editor saves. Gives the new version."""
        body = json.dumps({"html": f"<p>{text}</p>", "version": version}).encode()
        headers = {"Content-Type": "application/json", "X-CSRFToken": self._token()}
        return json.loads(self.fetch(path, body, headers))["version"]

    def save_table(self, path, edit):
        """As the table editor saves. ``edit`` changes the rows in place."""
        state = json.loads(self.page(path).get_element_by_id("sheet-config").text)
        edit(state["rows"])
        body = json.dumps({"rows": state["rows"], "version": state["version"]}).encode()
        self.fetch(path, body, {"Content-Type": "application/json", "X-CSRFToken": self._token()})

    def approve(self, submission):
        [today] = self.page(submission).xpath("//input[@name='effective_from']/@value")
        return self.send(submission, {"step": "approve", "effective_from": today})

    def order_division(self, name, source, formats):
        [division] = self.page("/exports/").xpath("//option[contains(., $name)]/@value", name=name)
        choice = {"division-division": division, "division-source": source, "division-formats": formats}
        return self.post("/exports/", {"order": "division", **choice})

    def export_progress(self):
        """Maps done and maps in all of the export under way, or None."""
        bars = self.page("/exports/?progress").xpath("//progress")
        return (int(bars[0].get("value")), int(bars[0].get("max"))) if bars else None

    def exported_file(self):
        """The newest file that is ready, or None. A failed export fails the test."""
        page = self.page("/exports/?progress")
        assert "не выполнена" not in page.text_content(), page.text_content()
        links = page.xpath("//a[text()='Скачать']/@href")
        return self.fetch(links[0]) if links else None
