"""The report, and people's text in every format."""

import base64
import csv
import html.parser
import io
import os
import re
import shlex
import subprocess
from xml.etree import ElementTree

from tests.support.harness import ProgramTest
from tests.support.pdf import compile_latex
from tests.support.results import ResultsTest, needs

NAMES = ['q"1', "it's", "`touch ran`", "<script>", "a_b%s&$x", "=1+1", "\\input{x}", "@x#~^|",
         "[é]ε日本", '";system("touch ran");"', "ends\\"]


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)


class OddNames(ResultsTest):
    def setUp(self):
        super().setUp()
        for name in NAMES:
            self.db.add(name, name, 1100, instance_set=name, kind="external", guarantee=2)
            self.db.add(name, "msc-lp", None, instance_set=name, status="error", message=name)
        self.db.sql.execute("UPDATE launches SET experiment = ?1, spec = ?1, cpu = ?1",
                            ["</pre></title><script>"])
        self.db.section("table", "../`x`", rows="instance_set", columns="algorithm",
                        title=" ".join(NAMES))
        self.db.section("plot", "../$x", kind="distribution", title=NAMES[2], caption=NAMES[-1])

    def test_csv_holds_no_formula(self):
        found = {row[0] for row in csv.reader(io.StringIO(self.table("--format", "csv")))}
        expected = {"'" + name if name[0] in "=@" else name for name in NAMES}
        self.assertEqual(found - {"instance_set"}, expected)

    def test_a_filter_is_not_sql(self):
        self.assertEqual(self.column("algorithm", "--filter", "algorithm = it's"), ["it's"])
        self.table("--filter", "algorithm = \"x' OR 1=1; DROP TABLE runs\"", status=2)
        self.assertEqual(self.db.value("SELECT count(*) FROM run_results"), 2 * len(NAMES))

    def test_markdown_keeps_its_columns(self):
        lines = [line for line in self.table("--format", "markdown").splitlines()
                 if line.startswith("|")]
        self.assertEqual(len({re.sub(r"\\.", "", line).count("|") for line in lines}), 1)
        self.assertNotIn("<script>", "".join(lines))

    @needs("gnuplot")
    def test_gnuplot_prints_them_as_labels_keys_and_ticks(self):
        for flags in (["--kind", "distribution"], ["--kind", "shares", "--x", "algorithm"],
                      ["--x", "n", "--filter", "algorithm != msc-lp|q*|it's|=*"]):
            self.chordbench("plot", self.db.path, "--name", "f", "--guarantee", "off", *flags)
            svg = ElementTree.parse(self.folder / "out/plots/f.svg").getroot()
            texts = {text.strip() for text in svg.itertext()}
            expected = {name for name in NAMES if len(name) < 12}
            self.assertLessEqual(expected - ({'q"1', "it's", "=1+1"} if "n" in flags else set()),
                                 texts, flags)
        self.assertEqual(list(self.folder.rglob("ran")), [])

    def test_html_has_only_its_own_script_and_files_stay_in_their_folders(self):
        self.chordbench("report", self.db.path)
        page = Page((self.folder / "out/report.html").read_text())
        self.assertEqual([tag for tag, _ in page.tags].count("script"), 1)
        self.assertLessEqual(set(NAMES), set(page.texts))
        self.assertTrue((self.folder / "out/tables/x.csv").exists())
        self.assertTrue((self.folder / "out/plots/x.gp").exists())

    @needs("pdflatex")
    def test_the_paper_compiles(self):
        self.chordbench("report", self.db.path, "--paper", "article")
        self.assertEqual(compile_latex(self.folder / "out/paper.tex"), [])

    @needs("pdflatex")
    def test_latex_compiles(self):
        self.db.section("table", "failures", kind="failures")
        self.db.section("table", "plain", rows="algorithm")
        self.chordbench("report", self.db.path)
        self.write("paper.tex", r"""\documentclass{article}\usepackage{booktabs}
            \input{out/tables/macros}\begin{document}
            \begin{table}\caption{\cbvalue{x/caption}}\input{out/tables/x}\end{table}
            \input{out/tables/failures}\input{out/tables/plain}
            \cbRuns\ runs, mean \cbvalue{plain/it-s/mean_ratio}\end{document}""")
        done = subprocess.run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper"],
                              cwd=self.folder, capture_output=True, errors="replace", check=False)
        self.assertEqual(done.returncode, 0, done.stdout[-2000:])
        self.assertIn(r"\cbdefine{plain/it-s/mean_ratio}{1.1000}",
                      (self.folder / "out/tables/macros.tex").read_text())


SPEC = """[instances.small]
family = interval
n = 9, 10, 100
weights = uniform:1:9
[algorithm.greedy]
use = msc-greedy
[algorithm.exact]
use = msc-ilp
[table.sizes]
rows = n, algorithm
[plot.sizes]
x = n
"""

CLICK_TWICE = """<script>
const table = document.querySelector("#tables ~ * table"), orders = [];
for (const _ of [1, 2]) {
  table.tHead.rows[0].cells[0].click();
  orders.push(Array.from(table.tBodies[0].rows, (row) => row.cells[0].textContent).join(" "));
}
document.title = orders.join(" / ");
document.body.style.width = "300px";
dispatchEvent(new Event("resize"));
const parts = Array.from(document.querySelectorAll("table"));
document.body.dataset.clipped = parts.filter((part) => part.offsetWidth > 300).length;
document.body.dataset.split = parts.length > document.querySelectorAll(".scroll").length;
</script>"""


@needs("gnuplot")
class RealReport(ProgramTest):
    def setUp(self):
        super().setUp()
        self.chordbench("run", self.write("e.ini", SPEC), "--out", ".")
        self.text = (self.folder / "report.html").read_text()

    def test_it_is_one_file_whose_replay_commands_work(self):
        page = Page(self.text)
        self.assertEqual([attrs["id"] for tag, attrs in page.tags if tag == "h2"],
                         ["findings", "figures", "setup", "tables", "failures", "worst",
                          "provenance"])
        links = [attrs[key] for _, attrs in page.tags for key in ("src", "href") if key in attrs]
        (image,) = [link for link in links if link[0] != "#"]
        self.assertEqual(base64.b64decode(image.removeprefix("data:image/svg+xml;base64,")),
                         (self.folder / "plots/sizes.svg").read_bytes())
        ids = {attrs.get("id") for _, attrs in page.tags}
        self.assertLessEqual({link[1:] for link in links if link[0] == "#"}, ids)
        commands = [text for text in page.texts if text.startswith("chordbench replay")]
        self.assertEqual(len(commands), 2)
        for command in commands:
            self.chordbench(*shlex.split(command)[1:])

    @needs("chromium")
    def test_a_click_sorts_a_table_by_number_and_a_narrow_window_clips_none(self):
        path = self.write("clicked.html", self.text + CLICK_TWICE)
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 f"--user-data-dir={self.folder / 'profile'}", "--dump-dom"]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        done = subprocess.run(["chromium", *flags, path.as_uri()], capture_output=True,
                              encoding="utf-8", timeout=200, check=True)
        self.assertIn("<title>9 9 10 10 100 100 / 100 100 10 10 9 9</title>", done.stdout)
        self.assertIn('data-clipped="0" data-split="true"', done.stdout)
