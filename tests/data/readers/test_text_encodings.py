"""Telling text from other bytes, UTF-16 without its mark, and the hint that offers other encodings."""

import pytest

from rocstata.data.readers.text_encodings import ENCODING_HINT, as_utf8, hint_for_word, readings_hint
from tests.data.readers.checking import refused


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize(
    ("enough", "too_few"),
    [("a\n", "a"), ("1" * 12 + "病" * 37, "1" * 11 + "病" * 37), ("1" * 10 + "一", "1" * 9 + "一")],
    ids=["two zeros", "an eighth of the bytes", "ten to one on one side"],
)
def test_utf16_without_a_mark_is_known_by_its_zero_bytes(enough, too_few, encoding):
    assert as_utf8(enough.encode(encoding), "a", None) == (enough.encode(), False)
    assert "is not a text file" in refused(as_utf8, too_few.encode(encoding), "a", None).message


def test_text_may_have_one_control_byte_in_fifty_of_its_first_4096():
    content = (b"\x01" * 81).ljust(4096, b"a") + b"\x01"
    assert as_utf8(content, "a", None) == (content, False)
    assert refused(as_utf8, content[:4095] + b"\x01", "a", None).code == 610


def test_the_hint_shows_twelve_letters_of_the_most_foreign_word():
    content = ("identifier_of_the_patient," + "\x7f" * 20 + ",да,Результативность\n").encode("cp1251")
    hint = readings_hint(content)
    assert hint.startswith(f"{ENCODING_HINT}; a word in it reads ")
    assert hint.endswith(" Результативн with --encoding cp1251")


def test_the_hint_leaves_out_a_reading_with_signs_or_half_width_kana():
    assert "shift_jis" not in readings_hint("ДА\n".encode("cp1251")).removeprefix(ENCODING_HINT)
    assert readings_hint(b"a\xa9\n") == ENCODING_HINT


def test_the_hint_offers_no_latin_alphabet_and_no_word_that_may_be_cut_short():
    assert readings_hint(b"d,a\xe4\n") == f"{ENCODING_HINT}; a word in it reads aд with --encoding cp1251"
    assert "д" not in readings_hint(b"d,a\xe4")


@pytest.mark.parametrize(
    ("word", "encoding"),
    [
        ("结果", "gbk"),
        ("結果", "shift_jis"),
        ("結果", "big5"),
        ("결과", "euc_kr"),
        ("Płeć", "cp1250"),
        ("φύλο", "cp1253"),
    ],
)
def test_a_typed_word_is_sought_in_other_encodings(word, encoding):
    assert hint_for_word(f"d,{word}\n".encode(encoding), word).endswith(f"add --encoding {encoding}")
