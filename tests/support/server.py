"""A loopback web server whose paths misbehave as their first part says."""

import threading
import time
from collections import Counter
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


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
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            cut = kind == "cut" or (kind == "flaky" and requests[kind] == 1)
            self.wfile.write(
                content[: len(content) // 2] if cut else content[:: -1 if kind == "wrong" else 1]
            )

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", requests
        server.shutdown()
