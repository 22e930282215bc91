"""The plain server of ``deploy/``, run from the shipped files with other paths and ports."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from tests.services.processes import ROOT, free_port, listens

DEPLOY = ROOT / "deploy"
NGINX = shutil.which("nginx") or "/usr/sbin/nginx"
MAIN_CONFIGURATION = """
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    scgi_temp_path scgi;
    uwsgi_temp_path uwsgi;
    include upstream.conf;
    include techmap.conf;
}
"""


def shipped(name, replacements):
    text = (DEPLOY / name).read_text()
    for old, new in replacements.items():
        assert old in text, f"{name} no longer has {old}"
        text = text.replace(old, str(new))
    return text


def command_of(role, replacements=None):
    here = {"/opt/techmap/bin": shlex.quote(str(Path(sys.executable).parent))}
    unit = shipped(f"server/techmap-{role}.service", here | (replacements or {})).replace("\\\n", " ")
    return shlex.split(re.search(r"^ExecStart=(.+)", unit, re.MULTILINE)[1])


class Server:
    """Turns an installation's address into nginx's."""

    def __init__(self, site, *, https):
        self.site, self.https = site, https
        self.http_port, self.https_port = free_port(), free_port()
        self.plain_url = f"http://127.0.0.1:{self.http_port}"
        self._web = {"127.0.0.1:8000": f"127.0.0.1:{site.port}"}
        site.url = f"https://127.0.0.1:{self.https_port}" if https else self.plain_url
        variables = re.findall(r"^(\w+)=(.*)", shipped("server/environment", {}), re.MULTILINE)
        site.environment = dict(variables) | site.environment
        site.configure(site_url=site.url)

    def unit(self, role):
        return self.site.start(role, *command_of(role, self._web if role == "web" else None))

    def web(self):
        return self.unit("web").wait_until("gunicorn starts", lambda: listens(self.site.port))

    def nginx(self):
        folder = self.site.folder / "nginx"
        folder.mkdir()
        here = {
            "listen 80": f"listen 127.0.0.1:{self.http_port}",
            "listen 443": f"listen 127.0.0.1:{self.https_port}",
            "/etc/techmap/tls": folder,
        }
        lines = shipped("nginx/techmap.conf", here).splitlines(keepends=True)
        if self.https:
            self.site.certificate = _make_certificate(folder)
        (folder / "techmap.conf").write_text(
            "".join(each for each in lines if self.https or "ssl" not in each)
        )
        (folder / "upstream.conf").write_text(shipped("server/upstream.conf", self._web))
        (folder / "nginx.conf").write_text(MAIN_CONFIGURATION)
        nginx = self.site.start("nginx", NGINX, "-p", folder, "-c", folder / "nginx.conf", "-e", "stderr")
        return nginx.wait_until("nginx starts", lambda: listens(self.http_port))


def _make_certificate(folder):
    command = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=techmap "
        "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder / "certificate.pem"
