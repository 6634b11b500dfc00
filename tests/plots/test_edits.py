"""No file that a person has edited or made is replaced or deleted."""

from tests.support.results import ResultsTest, needs

# As release 1.1.0 wrote it.
STAMPED = r"""% Written by chordbench, which renews this file until you edit it. c42300d1dd1f397c
\edef\cbfolder{\ifx\CurrentFilePath\empty\else\CurrentFilePath/\fi}%
"""


@needs("gnuplot")
class Edits(ResultsTest):
    def setUp(self):
        super().setUp()
        self.db.add("a", "msc-greedy", 1100)
        for name in "a", "b":
            self.db.section("plot", name, x="n")
            self.db.section("table", name, rows="n")
        self.out = self.folder / "out"

    def report(self, *flags):
        return self.chordbench("report", "out", *flags).stderr

    def edit(self, *names):
        for name in names:
            with (self.out / name).open("a") as file:
                file.write("% mine\n")
        return {name: (self.out / name).read_bytes() for name in names}

    def test_the_folder_of_another_sweep_is_refused(self):
        self.write("other/results.db", "")
        for command, folder in ("report", "other"), ("plot", "other/plots/"):
            done = self.chordbench(command, "out", "--out", folder, status=2)
            self.assertIn("another sweep", done.stderr)
        self.assertEqual([path.name for path in (self.folder / "other").iterdir()], ["results.db"])

    def assert_kept(self, edited):
        self.assertEqual({name: (self.out / name).read_bytes() for name in edited}, edited)

    def test_one_rule_holds_in_every_folder(self):
        self.assertEqual(self.report("--paper", "article"), "")
        edited = self.edit("tables/a.tex", "tables/a.csv", "plots/a.gp", "plots/a.pdf", "paper.tex",
                           "report.html", "paper/table-a.tex", "paper/figures/a.ink.tex")
        self.db.add("b", "msc-greedy", 1300)
        warnings = self.report()
        self.assert_kept(edited)
        for name in edited:
            stem, _, extension = name.rpartition(".")
            self.assertIn(f"out/{name} has your edits", warnings)
            self.assertTrue((self.out / f"{stem}.new.{extension}").exists(), name)
        for name in "tables/a.new.tex", "tables/a.txt", "tables/b.tex":
            self.assertIn("1.2000", (self.out / name).read_text())

        for name in edited:
            (self.out / name).unlink()
        self.assertEqual(self.report(), "")
        self.assertIn("1.2000", (self.out / "tables/a.tex").read_text())
        self.assertEqual(list(self.out.rglob("*.new.*")), [])

    def test_what_is_no_longer_made_is_deleted_unless_it_is_edited_or_was_asked_for(self):
        self.report("--paper", "article")
        self.chordbench("plot", "out", "--name", "own", "--x", "omega", "--format", "svg")
        edited = self.edit("tables/a.tex", "plots/a.gp", "paper/table-a.tex", "tables/mine.tex")
        self.db.sql.execute("DELETE FROM outputs WHERE name = 'a'")
        self.assertEqual(self.report().count("no longer made"), 3)
        self.assertEqual(self.report(), "")
        self.assert_kept(edited)
        self.assertEqual({str(path.relative_to(self.out)) for path in self.out.rglob("*a.*")},
                         set(edited) - {"tables/mine.tex"})
        self.assertTrue((self.out / "plots/own.svg").exists())

    def test_files_that_were_there_before_stay_and_plot_keeps_the_rule(self):
        (self.out / "plots").mkdir()
        edited = self.edit("paper.tex", "paper.new.tex", "plots/a.gp")
        self.assertIn("a.new.gp", self.chordbench("plot", "out", "--name", "a").stderr)
        self.assertIn("paper.new.new.tex", self.report("--paper", "lncs"))
        self.assert_kept(edited)

    def test_the_files_of_an_earlier_release_are_set_aside(self):
        for name, text in {"tables/.inventory": "a\n", "tables/a.tex": "old", "report.html": "old",
                           "tables/mine.tex": "mine", "paper/.style": "ieee",
                           "paper/wide-floats.tex": STAMPED,
                           "paper/setup.tex": "edited"}.items():
            self.write(f"out/{name}", text)
        warnings = self.report()
        self.assertIn("out/earlier", warnings)
        self.assertEqual([path.name for path in self.out.rglob("*.new.*")], ["setup.new.tex"])
        for name in "earlier/tables/a.tex", "earlier/report.html":
            self.assertEqual((self.out / name).read_text(), "old")
        self.assertEqual((self.out / "tables/mine.tex").read_text(), "mine")
        self.assertIn("IEEEtran", (self.out / "paper.tex").read_text())
