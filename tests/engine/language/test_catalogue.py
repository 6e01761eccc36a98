"""The Indonesian catalogue against the source."""

import re
from collections import Counter

import pytest

import translations
from rangka.language.catalogue import SLOT
from source_texts import source_texts

REMEDY = "Run `python tests/translations.py`, and fill in the empty entries."


@pytest.fixture(scope="module")
def entries():
    return [entry for _, entry in translations.entries()]


def test_every_text_in_the_source_is_translated_and_no_entry_is_left_over(entries):
    texts = set(source_texts())
    assert sorted(texts - {entry.msgid for entry in entries if entry.msgstr or "unseen" in entry.flags}) == [], REMEDY
    assert sorted({entry.msgid for entry in entries if "composed" not in entry.flags} - texts) == [], REMEDY
    assert [english for english, count in Counter(entry.msgid for entry in entries).items() if count > 1] == []


def test_a_translation_keeps_every_value_and_number(entries):
    def held(text):
        return {slot for slot, _ in SLOT.findall(text)}, sorted(re.findall(r"\d+(?:\.\d+)*", SLOT.sub("", text)))

    assert [entry.msgid for entry in entries if entry.msgstr and held(entry.msgid) != held(entry.msgstr)] == []


def test_no_sentence_is_passed_off_as_translated_or_unseen(entries):
    english = re.compile(r"\b(the|is|are|has|have|with|that|must)\b")
    unquoted = {entry.msgid: re.sub(r"'[^']*'|`[^`]*`", "", entry.msgstr or entry.msgid) for entry in entries}
    assert [msgid for msgid, shown in unquoted.items() if english.search(shown)] == []
