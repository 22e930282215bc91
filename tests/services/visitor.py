"""A user of a running site, over plain HTTP."""

import json
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import lxml.html


class Visitor:
    def __init__(self, url):
        self.url = url
        self._cookies = CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self._cookies))

    def fetch(self, path, data=None):
        """Follows redirects; an error status raises ``HTTPError``."""
        with self._opener.open(self.url + path, data, timeout=120) as response:
            return response.read()

    def json(self, path):
        return json.loads(self.fetch(path))

    def page(self, path):
        return lxml.html.fromstring(self.fetch(path).decode())

    def post(self, path, fields):
        """Open the page for its token, and send a form to it."""
        token = self.page(path).xpath("//input[@name='csrfmiddlewaretoken']/@value")[0]
        data = urlencode({**fields, "csrfmiddlewaretoken": token}).encode()
        return lxml.html.fromstring(self.fetch(path, data).decode())

    def sign_in(self, username, password):
        self.post("/accounts/sign-in/", {"username": username, "password": password})
        assert any(cookie.name == "sessionid" for cookie in self._cookies), f"{username} was not let in"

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
