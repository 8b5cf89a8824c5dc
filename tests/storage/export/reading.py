"""Reads exports as their recipients would."""

import csv
import io
import json
from html.parser import HTMLParser


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.text, self.scripts, self.addresses, self._in_script = "", [], [], False
        self._in_style = False
        self.feed(content.decode())

    def handle_starttag(self, tag, attrs):
        self._in_script, self._in_style = tag == "script", tag == "style"
        self.text += "\n" if tag in ("p", "dt", "dd", "td") else ""
        self.addresses += [value for name, value in attrs if name in ("src", "href")]

    def handle_endtag(self, tag):
        self._in_script = self._in_style = False

    def handle_data(self, data):
        if self._in_script:
            self.scripts.append(data)
        elif not self._in_style:
            self.text += data

    @property
    def charts(self):
        return [json.loads(script) for script in self.scripts if script.startswith("{")]


def rows(content, delimiter=","):
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=delimiter))
