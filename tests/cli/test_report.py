"""--report, read back as a browser would parse it."""

import os
from base64 import b64decode
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.running import STUDY, shell

MARKUP = "</pre><script>alert(1)</script>--><img src=x onerror='a'>&amp;"


class Page(HTMLParser):
    """`texts` has, by tag, the text of each such element."""

    def __init__(self, name="r.html"):
        super().__init__()
        self.tags, self.texts, self._open = [], {}, []
        self.feed(Path(name).read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag not in ("img", "meta"):
            self._open.append(tag)
            self.texts.setdefault(tag, []).append("")

    def handle_endtag(self, tag):
        assert self._open.pop() == tag

    def handle_data(self, text):
        for tag in set(self._open):
            self.texts[tag][-1] += text

    @property
    def images(self):
        return [attributes["src"] for tag, attributes in self.tags if tag == "img"]


def do(text, *flags):
    Path("a.do").write_text(text)
    return shell("rocstata", "do", "a.do", "--data", STUDY, "--report", "r.html", *flags)


def test_a_shell_command_has_its_output_and_its_usual_graph_and_the_same_bytes_each_time():
    arguments = "roctab", STUDY, "d y1", "--then", "display 1"
    plain = shell(*arguments)
    assert shell(*arguments, "--report", "r.html") == shell(*arguments, "--report", "s.html") == plain
    page = Page()
    assert page.texts["code"][1:] == ["roctab d y1", "display 1"]
    assert "\n".join(page.texts["pre"][-2:]) == plain.output.strip("\n")
    assert len(page.images) == 1
    assert Path("r.html").read_bytes() == Path("s.html").read_bytes()


def test_each_graph_of_a_loop_is_shown_once_and_needs_no_file():
    do("quietly forvalues i = 1/2 {\nroctab d y`i', graph\n}\nroctab d y3\n")
    assert len(Page().images) == len(set(Page().images)) == 2
    assert not list(Path().glob("*.png"))


def test_the_commands_of_an_inner_do_file_are_steps_too():
    Path("b.do").write_text("display 2\n\n* why\n")
    do("do b\nrun b\n")
    assert Page().texts["code"][1:] == ["do b", "display 2", "* why", "run b"]


def test_a_withheld_result_is_reported_though_no_other_file_is_written():
    assert do("mixed y1 age\npredict p\nroctab d p\nroctab d y1\n", "--log", "a.log").status == 1
    sections = Page().texts["section"]
    assert "passed over: mixed" in sections[1]
    assert "variable p may have been changed by mixed (line 1 of a.do)" in sections[3]
    assert "Asymptotic normal" in sections[4]
    assert Page().texts["a"] == ["mixed y1 age", "predict p", "roctab d p"]
    assert not Path("a.log").exists()


def test_a_do_file_that_fails_is_reported_up_to_its_error():
    assert do("count\nroctab d nosuch\ncount\n").status == 1
    last = Page().texts["section"][-1]
    assert "failed" in last
    assert "r(111);" in last


def test_a_shell_command_that_fails_leaves_the_earlier_report():
    Path("r.html").write_text("earlier")
    assert shell("roctab", STUDY, "d nosuch", "--report", "r.html").status == 1
    assert Path("r.html").read_text() == "earlier"


def test_the_prompt_reports_each_command():
    shell("rocstata", "prompt", STUDY, "--report", "r.html", stdin="nosuch\nroctab d y1, graph\n")
    assert Page().texts["code"][1:] == ["nosuch", "roctab d y1, graph"]
    assert len(Page().images) == 1


def test_verify_marks_the_digit_that_differs_on_both_sides():
    Path("a.log").write_text(f'. display 1234\n1274\n\n. display "{MARKUP}"\n{MARKUP}\n')
    assert shell("rocstata", "verify", "a.log", "--report", "r.html").status == 1
    page = Page()
    assert page.texts["mark"] == ["7", "3"]
    assert page.texts["p"][1].startswith("FAILED")
    assert page.texts["pre"][-1] == MARKUP


def test_users_text_stays_text_and_nothing_is_loaded():
    name = "&lt;'.do" if os.name == "nt" else "<b>&'.do"  # Windows allows no < in a name
    Path(name).write_text(f'* {MARKUP}\ndisplay "{MARKUP}"\nroctab d y1, graph title("{MARKUP}")\n')
    assert shell("rocstata", "do", name, "--data", STUDY, "--report", "r.html").status == 0
    page = Page()
    assert page.texts["title"] == page.texts["h1"] == [name]
    assert MARKUP in page.texts["pre"]
    assert not {"script", "b", "link", "svg"} & {tag for tag, _ in page.tags}
    assert "url(" not in page.texts["style"][0]
    assert any(each.get("content", "").startswith("default-src 'none';") for _, each in page.tags)
    (image,) = page.images
    drawing = ElementTree.fromstring(b64decode(image.removeprefix("data:image/svg+xml;base64,")))
    assert not [each for each in drawing.iter() if each.tag.endswith(("script", "img"))]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["roctab", "in.html", "d y"], "would overwrite the input"),
        (["do", "in.html"], "would overwrite the input"),
        (["do", "reads.do"], "would overwrite the input"),
        (["prompt", "in.html"], "would overwrite the input"),
        (["verify", "in.html"], "would overwrite the input"),
        (["verify", "reads.log"], "would overwrite the input"),
        (["roctab", STUDY, "d y1", "--log", "in.html"], "name the same file"),
        (["roctab", STUDY, "d y1", "--log", "a.log", "--report", "r.txt"], "must end in"),
    ],
)
def test_a_report_never_takes_the_place_of_another_file(arguments, message):
    Path("in.html").write_text("d,y\n0,1\n1,2\n")
    Path("reads.do").write_text("import delimited in.html\nerror 9\n")
    Path("reads.log").write_text(". import delimited in.html\n")
    flags = [] if "--report" in arguments else ["--report", "in.html"]
    status, _, errors = shell("rocstata", *arguments, *flags)
    assert (status, message in errors) == (2, True)
    assert Path("in.html").read_text() == "d,y\n0,1\n1,2\n"


def test_a_graph_whose_svg_is_large_is_embedded_as_pixels(monkeypatch):
    monkeypatch.setattr("rocstata.report.run_page._LARGEST_SVG", 1000)
    do("roctab d y1, graph\n")
    assert b64decode(Page().images[0].removeprefix("data:image/png;base64,")).startswith(b"\x89PNG")
