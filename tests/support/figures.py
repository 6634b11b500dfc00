"""Drawing a figure, and reading what it shows."""

import re
from xml.etree import ElementTree

from tests.support.results import ResultsTest

SVG = "{http://www.w3.org/2000/svg}"


class FigureTest(ResultsTest):
    def plot(self, *flags):
        """Draws one figure. Returns the blocks of its series, and its texts. `self.drawn` has the
        other blocks by name, and `self.words` the texts as one."""
        self.chordbench("plot", self.db.path, "--name", "f", "--format", "svg", *flags)
        self.plots = self.folder / "out" / "plots"
        blocks, self.drawn = [], {}
        for block in (self.plots / "f.dat").read_text().split("\n\n\n"):
            name, columns, *lines = block.splitlines()
            rows = [[float(word) for word in line.split("\t") if word[0] not in '"#']
                    for line in lines if not line.startswith("NaN")]
            if columns.startswith("# series"):
                self.drawn[name[2:].strip()] = rows
            else:
                blocks.append(rows)
        root = ElementTree.parse(self.plots / "f.svg").getroot()
        texts = ["".join(text.itertext()).strip() for text in root.iter(SVG + "text")]
        self.words = " ".join(texts)
        return blocks, texts

    def caption(self):
        return (self.plots / "f.gp").read_text().splitlines()[0][2:].strip()

    def number(self, name):
        """A variable of the last figure's script."""
        script = (self.plots / "f.gp").read_text()
        return float(re.search(rf"\b{name} = ([^;\s]+)", script)[1])

    def rows(self, name):
        """An array of that script, with each row as a list of words."""
        script = (self.plots / "f.gp").read_text()
        body = re.search(rf"array {name}\[\d+\] = \[(.*?)\]\n", script, re.S)[1]
        return [[word.strip('"') for word in re.findall(r'"[^"]*"|[^\s,]+', row)]
                for row in body.split("\\\n")]

    def refusal(self, *flags):
        return self.chordbench("plot", self.db.path, *flags, status=2).stderr
