"""As much of an SMTP server as Django's mail needs, on the loopback address."""

from contextlib import contextmanager
from email import message_from_bytes, policy
from itertools import takewhile
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread


class _Dialogue(StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n")
        for line in self.rfile:
            verb = line[:4].upper()
            if verb == b"DATA":
                self.wfile.write(b"354 go on\r\n")
                lines = takewhile(lambda each: each != b".\r\n", self.rfile)
                data = b"".join(each.removeprefix(b".") for each in lines)
                self.server.letters.append(message_from_bytes(data, policy=policy.default))
            self.wfile.write(b"221 bye\r\n" if verb == b"QUIT" else b"250 ok\r\n")


class _Server(ThreadingTCPServer):
    allow_reuse_address = daemon_threads = True


@contextmanager
def mailbox(port):
    """Gives the list to which arriving letters are added."""
    with _Server(("127.0.0.1", port), _Dialogue) as server:
        server.letters = []
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server.letters
        finally:
            server.shutdown()
