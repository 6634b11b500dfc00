"""chordbench convert and chordbench verify."""

from tests.support.reading import ReadingTest

TABLE = "id,start,end,weight\nNew York,0,5,0.1\nb,3,8,0.2\nc,6,9,0\n"


class Convert(ReadingTest):
    def test_three_ways_to_name_the_output(self):
        self.write("g.gr", "p tw 3 1\n3 1\n")
        self.chordbench("convert", "g.gr", "a.col")
        self.chordbench("convert", "g.gr", "-o", "b", "--to", "dimacs")
        for text in (self.chordbench("convert", "g.gr").stdout, (self.folder / "a.col").read_text(),
                     (self.folder / "b").read_text()):
            self.assertEqual(text, "p edge 3 1\ne 1 3\n")

    def test_losses_are_reported(self):
        self.write("g.csv", TABLE)
        for name, lost in (("o.graphml", []), ("o.col", ["labels"]), ("o.edges", ["weights"]),
                           ("o.g6", ["weights", "labels"])):
            warnings = self.chordbench("convert", "g.csv", name).stderr.splitlines()
            self.assertEqual([line.split()[5].rstrip(";") for line in warnings], lost)

    def test_a_failure_leaves_the_old_output_and_no_other(self):
        old = self.write("out.g6", "@\n")
        self.write("cut.g6", "Bw\nDh\n")
        self.write("two.g6", "Bw\nBw\n")
        for arguments in (("cut.g6", "out.g6"), ("two.g6", "new.col"), ("two.g6", "new.what"),
                          ("two.g6", "new.g6.gz"), ("two.g6", "new.bed")):
            self.chordbench("convert", *arguments, status=2)
        self.assertEqual(old.read_text(), "@\n")
        self.assertEqual(len(list(self.folder.iterdir())), 3)


class Verify(ReadingTest):
    def verify(self, solution, *options, status=0):
        self.write("g.csv", TABLE)
        return self.chordbench("verify", "g.csv", "-", *options, stdin=solution, status=status)

    def test_every_form_of_a_solution(self):
        for text in ("New York 1\nb 2\nc 1\n", "c made by a solver\nc 1\nb\t2\n\"New York\" 1\n",
                     "vertex,color\nNew York,1\nb,2\nc,1\n", "Colour;Label\n2;b\n1;c\n1;New York\n",
                     "New York,1\nb,2\nc,1\n", "1\n2\n1\n", "1 2 1\n", "[1, 2, 1]\n",
                     '{"note": "colors", "x": {"colors": [9]},\n "colors": [1,\n 2, 1\n]}'):
            self.assertEqual(self.verify(text).stdout, "valid: objective 0.5\n", text)

    def test_a_subgraph_may_leave_vertices_out(self):
        self.assertEqual(self.verify("b 1\n", "--k", 1, "--json").stdout,
                         '{"valid": true, "objective": 0.2}\n')

    def test_an_invalid_solution_exits_with_1(self):
        for text, options, phrase in (("1 1 2\n", [], "New York and b"), ("b 1\n", [], "no colour"),
                                      ("1 2 1\n", ["--k", 1], "k is 1")):
            self.assertIn(phrase, self.verify(text, *options, status=1).stderr)

    def test_an_unreadable_solution_exits_with_2(self):
        for text, phrase in (("b 1\nz 2\n", ":2: expected the label"), ("b 1\nb 2\n", "before, 1"),
                             ("1\n2\n", "found 2"), ("b 1.5\n", "'1.5'"), ("c 1\nb\n", "nothing"),
                             ('{"colors": null}', "array of colours"),
                             ('{"colors": [1, 2', "end of file")):
            self.assertIn(phrase, self.verify(text, status=2).stderr)
        self.verify("1 2 1\n", "--k", 0, status=2)
