"""Runs every sh block of the manual, in page order, in one empty folder for each page."""

import unittest

from tests.support.harness import SANITIZED, ProgramTest
from tests.support.pages import PAGES, blocks_of, run_page


@unittest.skipIf(SANITIZED, "the plain build runs the manual")
class Examples(ProgramTest):
    def test_a_failing_example_is_noticed(self):
        with self.assertRaisesRegex(AssertionError, "page.md:2:"):
            run_page(self.write("page.md", "Try:\n```sh\nchordbench info none | cat\n```\n"),
                     self.folder)


for each in PAGES:
    if any(block.language == "sh" for block in blocks_of(each)):
        setattr(Examples, f"test_{each.stem}", lambda self, page=each: run_page(page, self.folder))
