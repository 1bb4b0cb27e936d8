"""A server of the test's own, on loopback."""

import http.client
import json
import re
import subprocess
import time
import uuid
from contextlib import contextmanager

from conftest import COMMAND


class Server:
    def __init__(self, folder, *words):
        self.log = folder / "server.log"
        self.words = [f"--data-dir={folder / 'data'}", *map(str, words)]
        # No test may reach the public server of maps.
        if not any(word.startswith("--map-index") for word in self.words):
            self.words.append("--map-index=none")
        self.port = 0
        self.start()

    def start(self):
        """After a kill, it comes back on the same port."""
        with self.log.open("a") as log:
            command = [COMMAND, "serve", f"--port={self.port}", *self.words]
            self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True)
        first_line = self.process.stdout.readline()
        assert first_line, self.log.read_text()
        self.port = int(re.search(r":(\d+)/", first_line)[1])
        self.url = f"http://127.0.0.1:{self.port}"

    def kill(self):
        self.process.kill()
        self.process.communicate()

    def ask(self, method, path, body=None, expect=200, headers=None, files=None):
        headers = dict(headers or {})
        if files:
            boundary = uuid.uuid4().hex
            head = '--{}\r\nContent-Disposition: form-data; name="{}"; filename="{}"\r\n\r\n'
            parts = [head.format(boundary, role, name).encode() + content for role, (name, content) in files.items()]
            body = b"\r\n".join([*parts, f"--{boundary}--\r\n".encode()])
            headers["Content-Type"] = f"multipart/form-data; boundary={boundary}"
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body, headers)
        response = connection.getresponse()
        content, self.headers = response.read(), response.headers
        connection.close()
        assert response.status == expect, content
        return json.loads(content) if "json" in response.headers.get("Content-Type", "") else content

    def submit(self, body, query="iterations=2000", **more):
        return "/v1/jobs/" + self.ask("POST", f"/v1/jobs?{query}", body, 202, **more)["id"]

    def wait(self, job, until=lambda job: job["state"] in ("done", "failed")):
        for _ in range(3000):
            if until(shown := self.ask("GET", job)):
                return shown
            time.sleep(0.02)
        raise AssertionError(shown)


@contextmanager
def served(folder, *words):
    server = Server(folder, *words)
    try:
        yield server
    finally:
        server.kill()
