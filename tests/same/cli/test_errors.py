"""Each failure is one clear line, in the user's language."""

import ast
from pathlib import Path
import random
import re
import struct

import pytest

from custom_components.same_receiver.same import cli
from custom_components.same_receiver.same.cli.spanish import SPANISH
from harness.signals.transmissions import TORNADO


def wav_header(rate=8000):
    form = struct.pack("<HHIIHH", 1, 1, rate, 2 * rate, 2, 16)
    return b"RIFF\0\0\0\0WAVEfmt \x10\0\0\0" + form + b"data\0\0\0\0"


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        pytest.param(None, "no such file or folder", id="missing"),
        pytest.param(b"", "it is empty", id="empty"),
        pytest.param(wav_header()[:30], "its WAV header is damaged", id="cut"),
        pytest.param(
            wav_header(4000),
            "its rate is 4000 Hz, and must be from 8000 to 768000",
            id="rate",
        ),
        pytest.param(
            bytes(range(128, 240)) * 50,
            "it is neither audio nor a text log. For raw samples, give --rate",
            id="binary",
        ),
    ],
)
def test_a_file_that_cannot_be_read(content, reason, run):
    if content is not None:
        Path("input").write_bytes(content)

    result = run("decode", "input")

    assert (result.status, result.out) == (1, "")
    assert result.err == f"same-receiver: Cannot decode input: {reason}.\n"


@pytest.mark.parametrize("content", [wav_header(), wav_header() + bytes(9), b"Hello\n"])
def test_a_file_with_no_message(content, run):
    Path("input").write_bytes(content)

    result = run("decode", "input")

    assert (result.status, result.out) == (0, "")
    assert result.err == "same-receiver: No message in input.\n"


def test_without_ffmpeg_it_says_so(run, monkeypatch):
    monkeypatch.setenv("PATH", "")

    assert "needs ffmpeg" in run("decode", stdin=b"OggS" + bytes(99)).err


def test_credentials_in_a_url_are_not_repeated(run):
    result = run("decode", "nothing://user:secret@radio/live?key=secret")

    assert result.status == 1
    assert "nothing://radio/live" in result.err
    assert "secret" not in result.err


def test_no_damaged_wav_header_crashes_it(run, monkeypatch):
    monkeypatch.setenv("PATH", "")
    rng = random.Random(0)
    for _ in range(60):
        data = bytearray(wav_header() + rng.randbytes(200))
        for _ in range(2):
            data[rng.randrange(12, 44)] = rng.choice([0, 1, 3, 254, 255])

        assert run("decode", stdin=data).err.count("\n") == 1


@pytest.mark.parametrize(
    ("arguments", "status", "text"),
    [
        (["decode", "."], 1, "Cannot decode .: it is a folder."),
        (["decode", "a\nb"], 1, "Cannot decode a?b: no such file"),
        (["decode", "--rate", "nan"], 2, "'nan' is not a number from 8000 to 768000"),
        (["decode", "--area", "9014"], 2, "'9014' is not six digits"),
        (["encode", TORNADO[:30], "a.wav"], 2, "is not a whole SAME header"),
        (["encode", f"{TORNADO}é", "a.wav"], 2, "is not a whole SAME header"),
        (["encode", TORNADO, "no/a.wav"], 1, "Cannot write no/a.wav: no such file"),
        (["sound", "bell", "a.wav"], 2, "all-clear"),
        (["sound", "seismic", "a.mp3"], 1, "only WAV is written"),
        (["encode", TORNADO, "a.OGG"], 1, "only WAV is written"),
        ([], 2, "See 'same-receiver --help'."),
    ],
)
def test_bad_arguments(arguments, status, text, run):
    result = run(*arguments)

    assert (result.status, result.err.count("\n")) == (status, 1)
    assert text in result.err
    assert not list(Path().glob("a.*"))


@pytest.mark.parametrize(
    ("variables", "word"),
    [
        ({"LANG": "es_MX.UTF-8"}, "No se puede"),
        ({"LANG": "en_US", "LC_ALL": "es"}, "No se puede"),
        ({"LANG": "es_MX", "LC_MESSAGES": "C"}, "Cannot"),
        ({"LANG": "et_EE"}, "Cannot"),
    ],
)
def test_the_locale_chooses_the_language(variables, word, run, monkeypatch):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, variables.get(name, ""))

    assert run("decode", "missing").err.startswith(f"same-receiver: {word}")


def test_help_and_usage_errors_in_spanish(run, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "es")

    assert "muestra esta ayuda" in run("encode", "--help").out
    assert "faltan estos argumentos: ENCABEZADO, ARCHIVO" in run("encode").err


def test_every_text_has_its_spanish():
    texts = {
        node.args[0].value
        for path in Path(cli.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "_"
    }

    assert texts == SPANISH.keys()
    for english, spanish in SPANISH.items():
        blanks = [sorted(re.findall(r"{.*?}|%\(.*?\)", t)) for t in (english, spanish)]
        assert blanks[0] == blanks[1]
