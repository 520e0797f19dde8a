"""CAP-PER messages, from lines of RDS groups."""

from random import Random

from hypothesis import given, settings, strategies as st
import pytest

from custom_components.same_receiver.same.cap_per import CapPerMessage
from custom_components.same_receiver.same.cap_per_assembler import CapPerAssembler
from custom_components.same_receiver.same.rds import GROUP_SECONDS, Group, parse_group
from tests.rds_station import ALARM, ORDINARY, PAPER, TEST, lines, message

FIRST = message()
# ALIKE differs from FIRST in a few pieces in the middle. OTHER differs in every piece.
ALIKE = message("Tsunami: suba al sur")
OTHER = bytes(byte ^ 0x11 for byte in FIRST)
quick = settings(max_examples=100, derandomize=True, deadline=None, database=None)
orders = st.permutations(range(16))


def assemble(*parts, gap=GROUP_SECONDS):
    """Return the bytes of each message. A number among the parts is a pause."""
    assembler, now, messages = CapPerAssembler(), 0.0, []
    for part in parts:
        if isinstance(part, int):
            now += part
            continue
        for line in part:
            now += gap
            messages += assembler.feed(parse_group(line), now)
    return [found.data for found in messages + assembler.finish()]


def without(lost):
    return [address for address in range(16) if address != lost]


def date(*numbers):
    names = ("year", "month", "day", "hour", "minute", "second")
    return dict(zip(names, numbers, strict=True))


@pytest.mark.parametrize(
    ("line", "group"),
    [
        ("A201 93E0 1600 6410\r\n", Group(0xA201, 0x93E0, 0x1600, 0x6410)),
        ("---- 93e0 ---- 6410", Group(None, 0x93E0, None, 0x6410)),
        ("0001 0002 0003 0004 12.500000", Group(1, 2, 3, 4)),
        (
            "0001 0002 0003 0004 @2019/05/05 09:31:10.96",
            Group(1, 2, 3, 4),
        ),
        (
            "2019-05-05T09:31:10 0001 0002 0003 0004",
            Group(1, 2, 3, 4),
        ),
        ("A201 93E0 1600 64", None),
        ("A201 93E0 1600 64100", None),
        ("#S1 A201 93E0 1600 6410", None),
        ('<recorder="RDS Spy" date="2019-05-05">', None),
    ],
)
def test_lines(line, group):
    assert parse_group(line) == group


def test_the_papers_message():
    found = CapPerMessage(ALARM, message("AbcdefghiJklmnopqrst", "x", PAPER))
    assert found.fields == {
        "programme_type": 31,
        "id": 0,
        "state": 1,
        "message_type": 3,
        "scope": 0,
        "language": 0,
        "category": 0,
        "event": 3,
        "response": 1,
        "urgency": 0,
        "severity": 1,
        "certainty": 0,
        "colour": 0,
        "area": 4095,
        "sent": date(2016, 12, 19, 7, 59, 59),
        "effective": date(2017, 1, 26, 14, 32, 45),
        "start": date(2016, 5, 12, 15, 35, 32),
        "end": date(2017, 9, 19, 0, 18, 54),
        "reference": "AbcdefghiJklmnopqrst",
        "parameters": "x",
    }


@pytest.mark.parametrize("encoding", ["latin-1", "utf-8"])
def test_the_reference_is_printable_text(encoding):
    raw = "Evacuación\x1b\nya".encode(encoding).decode("latin-1")
    assert CapPerMessage(ALARM, message(raw)).reference == "Evacuación  ya"


@quick
@given(st.lists(orders, min_size=1, max_size=4), st.randoms())
def test_any_order_among_other_groups_is_one_message(passes, random):
    sent = []
    for address in (address for order in passes for address in order):
        sent += lines(FIRST, [address], group=random.choice([9, 11]))
        sent += [ORDINARY, "---- ---- ---- ----"][: random.randrange(3)]
    assert assemble(sent) == [FIRST]


@pytest.mark.parametrize("block", [1, 2, 3])
def test_a_lost_block_waits_for_the_repeat(block):
    sent = lines(FIRST)
    blocks = sent[5].split()
    blocks[block] = "----"
    sent[5] = " ".join(blocks)
    assert assemble(sent) == []
    assert assemble(sent, lines(FIRST, without(9))) == [FIRST]


def test_block_a_is_not_needed():
    assert assemble(lines(FIRST, station="----")) == [FIRST]


@pytest.mark.parametrize(
    "sent",
    [
        lines(FIRST, programme_type=10),
        lines(FIRST, group=8),
        [line.replace(" 93", " 9B", 1) for line in lines(FIRST)],
    ],
    ids=["music", "8A", "9B"],
)
def test_other_uses_of_rds_are_no_message(sent):
    assert assemble(sent * 3) == []


@quick
@given(
    st.sampled_from([ALIKE, OTHER]),
    orders,
    st.integers(1, 15),
    st.lists(orders, min_size=2, max_size=3),
)
def test_part_of_one_message_is_never_joined_to_the_next(second, order, heard, passes):
    start = lines(FIRST, order[:heard])
    in_order = [*order[:heard], *passes[0]][:16] == list(range(16))
    found = assemble(start, *(lines(second, each) for each in passes))
    # Sixteen pieces in address order cannot be told from one real message.
    assert found == [second] or in_order


@pytest.mark.parametrize("second", [ALIKE, OTHER])
@pytest.mark.parametrize("at", range(1, 16))
def test_a_change_of_message_at_any_piece(second, at):
    head, tail = range(at), range(at, 16)
    swapped = lines(FIRST) * 2 + lines(FIRST, head) + lines(second, tail)
    assert assemble(swapped, lines(second) * 2) == [FIRST, second]
    assert assemble(lines(FIRST, head), lines(second)) == [second]
    assert assemble(lines(FIRST, tail), lines(second)) == [second]
    assert assemble(lines(FIRST, without(at)), lines(second)) == [second]
    assert assemble(lines(FIRST) * 2, lines(second, without(at))) == [FIRST]


def test_halves_of_two_messages_are_nothing():
    head, tail = lines(FIRST, range(8)), range(8, 16)
    for pause in (6, 25, 31):
        assert assemble(head, [ORDINARY] * 12 * pause, lines(OTHER, tail)) == []
    assert assemble(head * 2, 10, lines(OTHER, tail)) == []
    assert assemble(head, lines(ALIKE, [*range(5), *tail])) == []
    assert assemble(head, lines(OTHER, tail, programme_type=TEST)) == []
    assert assemble(head, lines(OTHER, tail, station="B000")) == []
    assert assemble(lines(FIRST, without(5)), lines(OTHER, range(8))) == []


@pytest.mark.parametrize("second", [ALIKE, OTHER])
def test_messages_back_to_back_and_in_turn(second):
    both = lines(FIRST) + lines(second)
    assert assemble(both) == [FIRST, second]
    assert assemble(both * 5) == [FIRST, second]


@quick
@given(st.sampled_from([ALIKE, OTHER]), orders, orders, st.sampled_from([0, 3, 10]))
def test_two_whole_passes_in_any_order_are_two_messages(second, one, other, pause):
    assert assemble(lines(FIRST, one), pause, lines(second, other)) == [FIRST, second]


def test_a_shuffled_pass_that_cuts_into_another_message():
    order = Random(1).sample(range(16), 16)
    assert assemble(lines(FIRST, range(6)), lines(OTHER, order)) == [OTHER]


@pytest.mark.parametrize("order", [range(16), range(15, -1, -1)])
def test_three_messages_sent_once_each(order):
    sent = [FIRST, ALIKE, message("Lluvia intensa")]
    assert assemble(*(lines(data, order) for data in sent)) == sent


@pytest.mark.parametrize("at", [0, 7, 15])
def test_a_wrong_block_a_loses_nothing(at):
    sent = lines(FIRST)
    sent[at] = "FFFF" + sent[at][4:]
    assert assemble(sent) == assemble([ORDINARY] * 2, sent) == [FIRST]


def test_another_stations_last_piece_completes_nothing():
    other_station = lines(OTHER, [15, 0], station="B000")
    assert assemble(lines(FIRST, range(15)), other_station) == []


@pytest.mark.parametrize("pause", [0, 2, 60])
@pytest.mark.parametrize("at", [0, 30, 63])
def test_one_changed_piece_must_be_heard_twice(at, pause):
    changed = FIRST[:at] + b"X" + FIRST[at + 1 :]
    good, bad = lines(FIRST), lines(changed)
    assert assemble(good, pause, bad, pause, good) == [FIRST]
    assert assemble(good, pause, bad, pause, bad) == [FIRST, changed]


@pytest.mark.parametrize("pause", [0, 3, 10])
def test_a_fifth_of_the_groups_lost(pause):
    chance = Random(pause)
    for _ in range(8):
        kept = [[a for a in range(16) if chance.random() > 0.2] for _ in range(8)]
        sent = zip([FIRST] * 4 + [ALIKE] * 4, kept, strict=True)
        halves = ((FIRST, kept[:4]), (ALIKE, kept[4:]))
        whole = [data for data, heard in halves if len(set().union(*heard)) == 16]
        assert assemble(*(p for each in sent for p in (lines(*each), pause))) == whole


def test_a_pass_in_address_order_counts_at_once():
    assembler = CapPerAssembler()
    found = [assembler.feed(parse_group(line), 10.0) for line in lines(FIRST)]
    assert found == [*[[]] * 15, [CapPerMessage(ALARM, FIRST)]]


def test_a_message_is_new_again_only_after_a_long_absence():
    assert assemble(*[lines(FIRST), 600] * 4) == [FIRST]
    assert assemble(lines(FIRST), 1000, lines(FIRST)) == [FIRST, FIRST]


def test_a_slow_station_is_not_taken_for_a_quiet_one():
    sent = lines(FIRST, range(8, 16)) + lines(OTHER) * 2
    assert assemble(sent, gap=3) == [OTHER]


def test_a_pass_in_another_order_counts_a_second_later():
    assembler = CapPerAssembler()
    for line in lines(FIRST, [1, 0, *range(2, 16)], programme_type=TEST):
        assert assembler.feed(parse_group(line), 10.0) == []
    assert assembler.deadline == 11.0
    assert assembler.poll(10.9) == []
    [found] = assembler.poll(11.0)
    assert found.test
    assert assembler.deadline is None
