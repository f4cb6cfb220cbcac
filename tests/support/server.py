"""A loopback web server whose paths misbehave as their first part says."""

import gzip
import threading
import time
from collections import Counter
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

LOGIN = b"<!DOCTYPE html><title>Sign in to the Wi-Fi</title>"
OTHER_ANSWERS = {"login": LOGIN, "long_login": LOGIN + bytes(10**6), "notice": b"Please sign in"}


@contextmanager
def serving(content):
    """Yields the address, and a count of the requests by kind."""
    requests, ready = Counter(), 0.0

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            nonlocal ready
            kind = self.path.split("/")[1]
            requests[kind] += 1
            if kind == "later" and requests[kind] == 1:
                ready = time.monotonic() + 0.9
            if kind == "slow":
                return time.sleep(1)
            status = {"absent": 404, "busy": 503}.get(kind, 200)
            self.send_response(503 if kind == "later" and time.monotonic() < ready else status)
            self.send_header("Retry-After", "1" if kind == "later" else "soon")
            body = OTHER_ANSWERS.get(kind, content)
            if kind == "wrong":
                body = content[::-1]
            if kind == "gzipped":
                body = gzip.compress(content)
            if kind in ("gzipped", "labelled_gzip"):
                self.send_header("Content-Encoding", "gzip")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            if kind == "cut" or (kind == "flaky" and requests[kind] == 1):
                body = body[: len(body) // 2]
            with suppress(ConnectionError):  # a probe hangs up early
                self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", requests
        server.shutdown()
