"""Plays an editor to `ntlang lsp`."""

import json
import statistics
import subprocess
import time
from pathlib import Path


class Editor:
    def __init__(self, ntlang, suffix, text):
        self.server = subprocess.Popen([ntlang, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document = {"uri": f"untitled:bench{suffix}", "version": 0}
        self.send("initialize", {"capabilities": {}}, id=0)
        self.send("textDocument/didOpen", {"textDocument": {**self.document, "languageId": suffix[1:], "text": text}})

    def send(self, method, params, **more):
        """Gives what the server says next."""
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()
        length = int(self.server.stdout.readline().split(b":")[1])
        return json.loads(self.server.stdout.read(length + 2))

    def edit(self, line, removed, text):
        place = {"start": {"line": line, "character": 8}, "end": {"line": line, "character": 8 + removed}}
        return self.send("textDocument/didChange", {"textDocument": self.document, "contentChanges": [{"range": place, "text": text}]})

    def megabytes(self):
        return int(Path(f"/proc/{self.server.pid}/statm").read_text().split()[1]) * 4096 / 1e6


def delays(ntlang, suffix, text, turns):
    """The wall time to the reports, after an edit that mends the text and after one that breaks it."""
    editor, times = Editor(ntlang, suffix, text), ([], [])
    line = next(number for number, line in enumerate(text.split("\n")) if number > 2500 and "return" in line)
    for _ in range(turns):
        for is_broken, change in [(1, (0, "x = (1 + ")), (0, (9, ""))]:
            start = time.perf_counter()
            reports = editor.edit(line, *change)["params"]["diagnostics"]
            times[is_broken].append(time.perf_counter() - start)
            assert bool(reports) == is_broken
    editor.server.kill()
    return map(statistics.median, times)


def sizes(ntlang, text):
    editor, found = Editor(ntlang, ".ntl", text), []
    for turn in range(1, 10_001):
        editor.edit(2, *((0, f"name{turn:05} ") if turn % 2 else (10, "")))
        editor.send("textDocument/hover", {"textDocument": editor.document, "position": {"line": 0, "character": 4}}, id=turn)
        found += [editor.megabytes()] * (turn in (1000, 10_000))
    editor.server.kill()
    return found


def references_time(ntlang, count):
    """The wall time to find the uses of a variable, on one line of `count` statements that is not ASCII."""
    editor = Editor(ntlang, ".ntl", "é = 0; " + "é += 1; " * count)
    place = {"textDocument": editor.document, "position": {"line": 0, "character": 0}}
    start = time.perf_counter()
    uses = editor.send("textDocument/references", {**place, "context": {"includeDeclaration": False}}, id=1)["result"]
    elapsed = time.perf_counter() - start
    editor.server.kill()
    assert len(uses) == count
    return elapsed
