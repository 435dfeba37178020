"""Reads a written report back."""

from html.parser import HTMLParser


class Report(HTMLParser):
    """Its tags, its text, and the rows of each section's tables. A cell's mark follows its text in brackets."""

    def __init__(self, text):
        super().__init__()
        self.tags, self.text, self.sections, self._rows, self._cell = [], "", {}, [], False
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag == "section":
            self._rows = self.sections[dict(attributes)["id"]] = []
        elif tag == "tr":
            self._rows.append([])
        elif tag == "td":
            self._rows[-1].append("")
        elif tag == "abbr" and self._cell:
            self._rows[-1][-1] += f" [{dict(attributes)['class']}]"
        self._cell = tag == "td" or (self._cell and tag != "abbr")

    def handle_endtag(self, tag):
        self._cell &= tag != "td"

    def handle_data(self, data):
        self.text += data
        if self._cell:
            self._rows[-1][-1] += data

    def row(self, section, text):
        return next(row for row in self.sections[section] if text in row[:2])
