import json
from pathlib import Path

import pytest

from harness.transmissions import EARTHQUAKE, TEST, TORNADO
from tests import rds_station


def multimon_v1(header):
    part = f"EAS (part): {header}"
    return [part, part, f"EAS: {header}", part, *["EAS: NNNN"] * 3]


FORMS = {
    "multimon-ng": lambda header: [f"EAS: {header}", *["EAS: NNNN"] * 3],
    "multimon-ng -v1": multimon_v1,
    "multimon-ng --json": lambda header: [
        json.dumps(
            {"demod_name": "EAS", "header_begin": "ZCZC", "last_message": header[4:]}
        ),
        '{"demod_name":"EAS","end_of_message":"NNNN"}',
    ],
    "samedec": lambda header: [header, "NNNN"],
    "each burst bare": lambda header: [header] * 3 + ["NNNN"] * 3,
    "an encoder": lambda header: [f"{'+' * 16}{header}\0\0\0"] * 3 + ["++++NNNN"] * 3,
}


@pytest.fixture
def decode(run):
    def decode(lines, encoding="utf-8", end="\n"):
        Path("log.txt").write_bytes(end.join(lines).encode(encoding))
        return run("decode", "log.txt")

    return decode


@pytest.mark.parametrize("form", FORMS)
def test_with_no_times_three_messages_are_one_earthquake(form, decode):
    sent = [TEST, TEST, *[EARTHQUAKE] * 6, TORNADO, EARTHQUAKE, TEST, EARTHQUAKE]

    result = decode([line for header in sent for line in FORMS[form](header)])

    assert result.each("header") == [TEST, TEST, *[EARTHQUAKE] * 2, *sent[-4:]]
    assert set(result.each("t")) == {None}


def test_a_log_that_has_no_ends_of_message(decode):
    sent = [EARTHQUAKE, TEST, EARTHQUAKE, TORNADO]

    assert decode([f"EAS: {header}" for header in sent]).each("header") == sent


def test_time_stamps_tell_repeats_from_news(decode):
    times = ["10:00:00", "10:00:06", "10:00:25", "09:30:00"]

    result = decode([f"2024-05-01 {time}: EAS: {EARTHQUAKE}" for time in times])

    # The clock was set back, which counts as an hour.
    assert result.each("t") == [0, 25, 3625]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32"],
)
def test_encodings_and_line_ends(encoding, end, decode):
    lines = ["Estación México", f"EAS: {TEST}", "EAS: NNNN", TORNADO[:-1]]

    assert decode(lines, encoding, end).each("header") == [TEST, TORNADO]


def test_a_cut_off_header_and_an_endless_line_are_passed_over(decode):
    lines = [f"EAS: {TORNADO[:30]}", "x" * 3_000_000, f"EAS: {TEST}"]

    assert decode(lines).each("header") == [TEST]


@pytest.mark.parametrize("stamp", ["", " @2024/05/01 10:00:00.00"])
def test_rds_groups(stamp, decode):
    alert = rds_station.lines(rds_station.message("Huayco: evacúe ya"))
    test = rds_station.lines(rds_station.message("Prueba"), programme_type=30)
    lines = [rds_station.ORDINARY, "---- ---- ---- ----", *alert * 3, *test * 2]

    result = decode([line + stamp for line in lines])

    assert result.each("message") == ["Huayco: evacúe ya", "Prueba"]
    assert result.each("level") == ["warning", "test"]
    assert result.messages[0]["fields"]["programme_type"] == 31


def test_a_live_line_is_printed_at_once(start):
    process = start("decode")

    process.stdin.write(f"{EARTHQUAKE}\n".encode())

    assert json.loads(process.stdout.readline())["header"] == EARTHQUAKE


def test_a_reader_that_leaves_is_no_error(start):
    process = start("decode")
    process.stdout.close()

    process.stdin.write(f"EAS: {TEST}\n".encode())

    assert (process.wait(), process.stderr.read()) == (0, b"")
