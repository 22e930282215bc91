"""HTTPS by default, the site's address, and whose word about a client is believed."""

import pytest
from axes.models import AccessAttempt
from django.test import Client

from techmap.security import LOCAL_HOSTS, address_settings, proxy_networks
from tests.services.processes import Installation

SIGN_IN = "/accounts/sign-in/"


@pytest.fixture
def reached_at(settings, db):
    def configure(url, *proxies):
        for name, value in address_settings(url, LOCAL_HOSTS).items():
            setattr(settings, name, value)
        settings.TRUSTED_PROXIES = proxy_networks(proxies)

    return configure


def test_the_deployment_check_is_clean_with_no_variables(tmp_path):
    with Installation(tmp_path, settings="techmap.settings") as site:
        assert "no issues (0 silenced)" in site.run("check", "--deploy", "--fail-level", "DEBUG")


@pytest.mark.parametrize(
    ("url", "target"),
    [
        ("", "https://localhost"),
        ("https://Maps.example.test:443", "https://maps.example.test"),
        ("https://[fd00::1]:8443", "https://[fd00::1]:8443"),
        ("https://пример.test", "https://xn--e1afmkfd.test"),
    ],
)
def test_plain_requests_are_sent_to_https_except_the_health_check(reached_at, url, target):
    reached_at(url)
    client = Client(headers={"Host": "localhost"})
    assert client.get(SIGN_IN).url == target + SIGN_IN
    assert client.get("/healthz").status_code == 200


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_cookies_hosts_and_origins_follow_the_address(reached_at, scheme):
    reached_at(f"{scheme}://maps.example.test")
    secure = scheme == "https"
    client = Client(enforce_csrf_checks=True, headers={"Host": "maps.example.test"})
    page = client.get(SIGN_IN, secure=secure)
    assert ("Strict-Transport-Security" in page, bool(page.cookies["csrftoken"]["secure"])) == (
        secure,
        secure,
    )
    assert client.get(SIGN_IN, secure=secure, headers={"Host": "other.example.test"}).status_code == 400

    form = {"csrfmiddlewaretoken": page.cookies["csrftoken"].value}
    for host, status in (("maps", 200), ("other", 403)):
        # The Host is that of a proxy that does not pass the browser's on.
        headers = {"Host": "localhost", "Origin": f"{scheme}://{host}.example.test"}
        assert client.post(SIGN_IN, form, secure=secure, headers=headers).status_code == status


@pytest.mark.parametrize(("proxies", "status"), [([], 301), (["10.0.0.1"], 301), (["127.0.0.0/8"], 200)])
def test_only_a_trusted_proxy_can_say_that_a_request_was_secure(reached_at, proxies, status):
    reached_at("", *proxies)
    headers = {"Host": "localhost", "X-Forwarded-Proto": "https"}
    assert Client().get(SIGN_IN, headers=headers).status_code == status


@pytest.mark.parametrize(
    ("peer", "forwarded", "client"),
    [
        ("192.0.2.1", "192.0.2.7", "192.0.2.1"),
        ("10.0.0.1", "192.0.2.7", "192.0.2.7"),
        ("::ffff:10.0.0.1", "192.0.2.7", "192.0.2.7"),
        ("10.0.0.1", "192.0.2.9, 192.0.2.7, 10.0.0.2", "192.0.2.7"),
        ("10.0.0.1", "192.0.2.9, unknown", "10.0.0.1"),
        ("10.0.0.1", "", "10.0.0.1"),
    ],
)
def test_failed_sign_ins_are_counted_for_the_real_client(reached_at, peer, forwarded, client):
    reached_at("http://testserver", "10.0.0.0/24")
    fields = {"username": "chief", "password": "wrong"}
    Client(REMOTE_ADDR=peer).post(SIGN_IN, fields, headers={"X-Forwarded-For": forwarded})
    assert AccessAttempt.objects.get().ip_address == client


@pytest.mark.parametrize(
    "url", ["maps.example.test", "ftp://maps", "https://", "https://maps:x", "http://[::1"]
)
def test_a_wrong_address_is_named(url):
    with pytest.raises(SystemExit, match="TECHMAP_SITE_URL должен"):
        address_settings(url, [])


def test_a_proxy_is_not_named_by_its_host():
    with pytest.raises(SystemExit, match="TECHMAP_TRUSTED_PROXIES должен"):
        proxy_networks(["nginx"])
