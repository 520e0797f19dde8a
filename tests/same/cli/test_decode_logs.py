import json
from pathlib import Path
import select
import time

import pytest

from custom_components.same_receiver.same.cli.log_clock import LogClock
from harness.signals.transmissions import EARTHQUAKE, TEST, TORNADO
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
    "Dire Wolf": lambda header: [
        f"[0.3] EAS>APDW17:{{DE{burst}" for burst in [header] * 3 + ["NNNN"] * 3
    ],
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


PART, ENDS = f"EAS (part): {EARTHQUAKE}", ["EAS: NNNN"] * 3
ELSEWHERE = EARTHQUAKE.replace("000000", "009000")


@pytest.mark.parametrize(
    "alert",
    [
        [PART, PART, f"EAS: {EARTHQUAKE}", *[PART] * 7, *ENDS],
        [*[PART] * 7, *ENDS],
        [PART] * 9,
        [*[EARTHQUAKE] * 3, "NNNN"],
        [*[EARTHQUAKE] * 9, *["NNNN"] * 3],
    ],
    ids=["multimon-ng -v1", "lost bursts", "lost ends", "samedec", "each burst bare"],
)
def test_with_no_times_nine_bursts_are_one_earthquake(alert, decode):
    assert decode(alert).each("header") == [EARTHQUAKE]
    assert decode(["Started 2024-05-01 10:00:00", *alert * 3]).each("number") == [
        1,
        2,
        3,
    ]


@pytest.mark.parametrize("form", FORMS)
def test_with_no_times_other_areas_are_another_earthquake(form, decode):
    lines = FORMS[form](EARTHQUAKE) + FORMS[form](ELSEWHERE)

    assert decode(lines).each("header") == [EARTHQUAKE, ELSEWHERE]


@pytest.mark.parametrize("corrupt", [ELSEWHERE, EARTHQUAKE.replace("EQW", "EQV")])
@pytest.mark.parametrize("at", [0, 3, 7, 9, 14])
@pytest.mark.parametrize("lead", ["EAS (part): ", ""])
def test_a_corrupt_burst_makes_no_second_earthquake(lead, at, corrupt, decode):
    lines = [*[lead + EARTHQUAKE] * 3, *ENDS] * 3
    # A message is six lines. Corrupt one of the three bursts in the message at `at`.
    lines[at - at % 6 + at % 3] = lead + corrupt

    assert decode(lines).each("seismic") == [True]


def test_once_a_pipe_has_waited_only_real_time_counts():
    clock = LogClock()

    lines = [(EARTHQUAKE, 0), ("NNNN", 1)] * 4 + [(TEST, 0), (EARTHQUAKE, 30)]

    assert [clock.take(*line) for line in lines] == [0, 1, 1, 2, 2, 3, 3, 4, 4, 34]


@pytest.mark.parametrize(
    "stamps",
    [
        (
            "2022-09-19T23:59:58-05:00",
            "2022-09-20T00:00:04-05:00",
            "2022-09-22T00:00:00",
        ),
        ("Sep 30 23:59:58 pi m[1]:", "Oct  1 00:00:04 pi m[1]:", "oct 03 00:00:00"),
        ("30/09/2022 23:59:58", "01/10/2022 00:00:04", "3.10.22 0:00:00"),
        ("9/19/2022 11:59:58 PM", "9/20/2022 12:00:04 AM", "9/22/2022 12:00:00 AM"),
        ("[31/Dec/2022:23:59:58]", "[01/Jan/2023:00:00:04]", "3 ene 2023 00:00:00"),
        ("1663631998", "1663632004.25", "1663804800000"),
    ],
    ids=["ISO", "syslog", "day first", "month first", "named month", "epoch"],
)
@pytest.mark.parametrize("between", [" ", "\n"])
def test_forms_of_time_stamp(stamps, between, decode):
    result = decode([f"{stamp}{between}EAS: {EARTHQUAKE}" for stamp in stamps])

    assert result.each("t") == [0, 2 * 86400 + 2]


def test_times_with_no_date_pass_midnight(decode):
    times = ["23:59:58", "00:00:04", "00:01:00"]

    assert decode([f"{time} {EARTHQUAKE}" for time in times]).each("t") == [0, 62]


def test_an_encoder_that_ends_no_line(decode):
    lines = [line for header in (TEST, TORNADO) for line in FORMS["an encoder"](header)]

    assert decode(lines, end="").each("header") == [TEST, TORNADO]


def test_time_stamps_tell_a_repeat_from_a_new_earthquake(decode):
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


@pytest.mark.parametrize("line", [f"{EARTHQUAKE}\n", f"++++{EARTHQUAKE[:-1]}"])
def test_a_live_line_is_printed_at_once(line, start):
    process = start("decode")

    process.stdin.write(line.encode())

    assert json.loads(process.stdout.readline())["header"] == EARTHQUAKE


def test_a_reader_that_leaves_is_no_error(start):
    process = start("decode")
    process.stdout.close()

    process.stdin.write(f"EAS: {TEST}\n".encode())

    assert (process.wait(), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("end", ["", "\n"])
@pytest.mark.parametrize(
    ("line", "header", "sender"),
    [
        ("ZCZC-EAS-RMT-025000+0400-2501633-Cableco", "{}-", "Cableco"),
        ("EAS: ZCZC-WXR-TOR-048113+0030-1231645-", "{}", None),
        ("EAS (part): ZCZC-WXR-TOR-048113+0030-1231645-", "{}", None),
        ("EAS (part): ZCZC-CIV-EQW-000000+0005-", "{}", None),
        ("ZCZC-wxr-tor-048113+0030-1231645-Kxyz-", "{}", "Kxyz"),
        ("SAME_MESSAGE,-CIV-EQW-000000+0005-832326-XDIF/005-", EARTHQUAKE, "XDIF/005"),
        ("SAME_MESSAGE,-CIV-EQW-000000", EARTHQUAKE[:19], None),
        ("SAME_MESSAGE,-CIV-EQW-0?9000", "ZCZC-CIV-EQW-0?9000", None),
    ],
)
def test_no_alert_is_dropped_for_its_form(line, header, sender, end, decode):
    sent = line[line.find("ZCZC") :].replace("wxr-tor", "WXR-TOR")

    (message,) = decode([line + end]).messages

    assert (message["header"], message["sender"]) == (header.format(sent), sender)
    assert message["seismic"] == ("EQW" in line)


def test_a_boards_log_has_each_message_once(decode):
    report = "MESSAGE,id=5f3a91c2-17,outcome=seismic,age=0,{}header={}".format
    lines = [
        f"10:00:00 SAME_MESSAGE,{EARTHQUAKE[4:19]}",
        f"10:00:00 {report('', EARTHQUAKE[:19])}",
        f"10:00:01 {report('', EARTHQUAKE)}",
        f"10:01:00 {report('ended=expired,', EARTHQUAKE)}",
        f"11:45:00 SAME_MESSAGE,{TEST[4:]}",
        f"11:45:00 MESSAGE,id=5f3a91c2-18,outcome=test,age=0,header={TEST}",
    ]

    assert decode(lines).each("header") == [EARTHQUAKE, TEST]


@pytest.mark.parametrize(("lead", "end"), [("", ""), ("", "\n"), ("{DE", "\n")])
@pytest.mark.parametrize("at", range(3))
def test_with_no_times_bursts_are_voted_on(at, lead, end, decode):
    wrong = {TEST: TEST.replace("RWT", "RWP"), TORNADO: TORNADO.replace("73", "71")}
    lines = [
        lead + burst
        for sent in wrong
        for burst in (*[wrong[sent] if n == at else sent for n in range(3)], "NNNN")
    ]

    assert decode(lines, end=end).each("header") == [TEST, TORNADO]


@pytest.mark.parametrize("lead", ["", "{DE"])
def test_with_no_times_only_a_known_code_takes_an_earthquake_back(lead, decode):
    false, damaged = TEST.replace("RWT", "EQW"), EARTHQUAKE.replace("EQW", "EQV")

    taken_back = decode([lead + burst for burst in (false, TEST, TEST)])
    kept = decode([lead + burst for burst in (EARTHQUAKE, damaged, damaged)])

    assert taken_back.each("cancelled") == [True, False]
    assert kept.messages[0]["cancelled"] is False


def test_with_no_times_a_cut_off_vote_is_the_same_earthquake(decode):
    votes = [EARTHQUAKE, EARTHQUAKE[:25], EARTHQUAKE]

    lines = [line for vote in votes for line in FORMS["multimon-ng"](vote)]

    assert decode(lines).each("header") == [EARTHQUAKE]


def test_with_no_times_a_modems_lost_bursts_make_no_second_earthquake(decode):
    message = [f"{EARTHQUAKE}\x8b", f"{EARTHQUAKE}\x94", "NNNN"]

    assert decode(message * 3, "latin-1", "").each("header") == [EARTHQUAKE]


def alerts(*codes):
    return [TORNADO.replace("TOR", code) for code in codes]


WEEKLY = [f"ZCZC-WXR-RWT-039173+0030-{day}1700-KCLE/NWS-" for day in (110, 117)]


@pytest.mark.parametrize(
    ("lead", "sent"),
    [
        ("", WEEKLY + alerts("SVR", "TOR", "FFW")),
        ("", alerts("SVR", "SVR", "TOR", "FFW", "RWT")),
        ("", alerts("SVR", "SVR", "TOR", "FFW", "XYZ")),
        ("", alerts("TOA", "TOR")),
        ("", alerts("FFS", "FFW")),
        ("", alerts("SVR", "XYZ", "TOR")),
        ("", [TORNADO, TORNADO.replace("173", "161")]),
        ("", [TORNADO.replace("1829", f"182{minute}") for minute in range(5)]),
        ("[0.3] EAS>APDW17:{DE", alerts("SVR", "TOR", "FFW")),
        ("EAS (part): ", alerts("TOA", "TOA", "TOR")),
    ],
)
def test_with_no_times_and_no_ends_each_alert_is_printed(lead, sent, decode):
    result = decode([lead + header for header in sent])

    assert result.each("header") == list(dict.fromkeys(sent))


@pytest.mark.parametrize("lead", ["", "{DE", "radio:"])
@pytest.mark.parametrize("at", range(3))
@pytest.mark.parametrize(
    ("sent", "right", "wrong"),
    [(TEST, "RWT", "RWP"), (TEST, "RWT", "SWP"), (TORNADO, "173", "174")],
)
def test_with_no_times_and_no_ends_bursts_are_voted_on(
    sent, right, wrong, at, lead, decode
):
    bursts = [sent.replace(right, wrong) if n == at else sent for n in range(3)]

    assert decode([lead + burst for burst in bursts]).each("header") == [sent]


def test_with_no_times_one_end_shows_that_similar_headers_are_bursts(decode):
    errors = [("173", "171"), ("0030", "0020"), ("1829", "1828")]

    lines = [*(TORNADO.replace(*error) for error in errors), "NNNN"]

    assert decode(lines).each("header") == [TORNADO]


RELAYED = TORNADO.replace("KCLE/NWS", "WXYZ/FM ")


@pytest.mark.parametrize("stamps", [["10:00:00 ", "10:00:08 ", "10:00:16 "], [""] * 3])
def test_a_relayed_alert_is_printed_once(stamps, decode):
    lines = [f"match:{TORNADO}", f"local:{RELAYED}", f"dup:{TORNADO}"]

    result = decode([stamp + line for stamp, line in zip(stamps, lines, strict=True)])

    assert result.each("header") == [TORNADO]


@pytest.mark.parametrize(
    ("first", "second", "time"),
    [
        (TORNADO, RELAYED, "10:30:01"),
        (TORNADO, TORNADO.replace("1829", "1830"), "10:01:00"),
        (TORNADO, TORNADO.replace("73", "71"), "10:01:00"),
        *[
            (TORNADO.replace("TOR", code),) * 2 + ("10:01:00",)
            for code in ("RWT", "EQW")
        ],
        (TORNADO.replace("1591829", "832326"),) * 2 + ("10:01:00",),
    ],
    ids=["expired", "issue time", "area", "test", "earthquake", "six digits"],
)
def test_what_is_no_relay(first, second, time, decode):
    lines = [f"10:00:00 match:{first}", f"{time} match:{second}"]

    assert decode(lines).each("header") == [first, second]


@pytest.mark.parametrize(
    ("dates", "days"),
    [
        (["03/04/2026", "03/05/2026"], [0]),
        (["04/03/2026", "05/03/2026"], [0]),
        (["03-31-26", "04-01-26"], [0]),
        (["03/04/2026", "03/05/2026", "13/05/2026"], [0, 29, 39]),
        (["04/03/2026", "05/03/2026", "05/13/2026"], [0, 29, 39]),
    ],
)
def test_the_order_of_day_and_month_follows_from_the_whole_log(dates, days, decode):
    lines = [f"{date} 00:00:03 EAS: {EARTHQUAKE}" for date in dates]
    lines[0] = lines[0].replace("00:00:03", "23:59:58")
    # The last date is beyond the first read of the file.
    lines.insert(2, "x" * 1_100_000)

    assert [t // 86400 for t in decode(lines).each("t")] == days


def test_atest_dates_its_lines(decode):
    lines = [
        line
        for at in ("0:01.380", "0:02.360", "1:01.380")
        for line in (f"DECODED[1] {at} EAS audio level", f"{{DE{EARTHQUAKE}")
    ]

    assert decode(lines).each("t") == [0, 60]


def test_a_file_may_begin_with_hours_of_noise(decode):
    assert decode(["\x98\x16" * 9000 + TEST], "latin-1").each("header") == [TEST]


def next_message(process, seconds=20):
    assert select.select([process.stdout], [], [], seconds)[0]
    return json.loads(process.stdout.readline())


@pytest.mark.parametrize(
    "first",
    [b"", (b"\xab" * 16 + b"NNNN") * 3, b"\xff\xf3\x44" + b"\xd5" * 60],
    ids=["nothing", "an end of message", "noise like MP3"],
)
def test_a_live_pipe_is_text_however_it_begins(first, start):
    process = start("decode")
    process.stdin.write(first)
    time.sleep(0.7)

    process.stdin.write(f"{EARTHQUAKE[:25]}\n".encode())

    assert next_message(process)["seismic"]


def test_a_live_bare_header_is_printed_though_noise_trickles_on(start):
    process = start("decode")
    process.stdin.write(TORNADO.encode())

    for _ in range(100):
        process.stdin.write(b"\x98")
        if select.select([process.stdout], [], [], 0.2)[0]:
            break

    assert next_message(process, 0)["header"] == TORNADO
