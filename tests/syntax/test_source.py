import pytest

from rocstata.syntax.source import source_lines


@pytest.mark.parametrize(
    ("text", "commands"),
    [
        ("a\r\nb\rc", ["a", "b", "c"]),
        ("\ufeffa", ["a"]),
        ("* a\n  * b\nc * d", ["c * d"]),
        ("* it's \"open\nb", ["b"]),
        ("* a ///\nstill a comment\nb", ["b"]),
        ("a // b\n// c\nd", ["a", "d"]),
        ("use http://host/a", ["use http://host/a"]),
        ("a /// why\nb", ["a b"]),
        ("a /* b\nc */d", ["a d"]),
        ("a /* b /* c */ d */e", ["a e"]),
        ("/* a */ * b\nc", ["c"]),
        ('a " // /* " b', ['a " // /* " b']),
        ('a `"x " // "\' // c', ['a `"x " // "\'']),
        ('a "open\nb // c', ['a "open', "b"]),
        ("#delimit ;\na\nb; c;\n#delimit cr\nd; e", ["a b", "c", "d; e"]),
        ('#d ;\na ";" // x;\nb;', ['a ";"  b']),
        ("#delimit;\n* a\nstill a comment;\nb;", ["b"]),
        ("#delimit ;\n// a\n#delimit cr\nb\nc", ["b", "c"]),
        ("#delimit ;\na; /* b */\n#delimit cr\nc\nd", ["a", "c", "d"]),
    ],
)
def test_text_is_cut_into_commands(text, commands):
    assert [line.text for line in source_lines(text) if line.text] == commands


def test_a_command_has_the_number_of_its_first_line():
    text = "a ///\nb\n/*\n*/\nc\n#delimit ;\n\nd\ne; f;"
    assert [line.number for line in source_lines(text) if line.text] == [1, 5, 8, 9]
