"""Messages as CAP 1.2 documents."""

from dataclasses import replace
from datetime import datetime

from lxml import etree
import pytest

from custom_components.same_receiver.same.cap import Record, cap_document
from custom_components.same_receiver.same.events import KNOWN_CODES, level_of
from custom_components.same_receiver.same.header import parse_header
from tests.cap_schema import validated

TORNADO = "ZCZC-WXR-TOR-039173-039051-039173+0030-1591829-KCLE/NWS-"


def record(text=TORNADO, **changes):
    header = parse_header(text)
    plain = Record(
        id="5f3a91c2-17",
        event_code=header.event_code,
        header=header,
        level=level_of(header.event_code),
        received_at=datetime.fromisoformat("2026-06-08T18:29:05.123+00:00"),
        expires_at=datetime.fromisoformat("2026-06-08T14:59:05-04:00"),
        language="es-419",
        name="Aviso de tornado",
        message="Refúgiese.",
        area_names={"039173": "Wood County, Ohio"},
    )
    return replace(plain, **changes)


def test_an_alert():
    texts = validated(cap_document(record()))
    assert texts("status") == ["Actual"]
    assert texts("sent") == ["2026-06-08T18:29:05-00:00"]
    assert texts("info/expires") == ["2026-06-08T14:59:05-04:00"]
    assert texts("info/category") == ["Met"]
    assert texts("info/description") == ["Refúgiese."]
    assert texts("info/eventCode/*") == ["SAME", "TOR"]
    assert texts("info/area/areaDesc") == ["Wood County, Ohio", "039051"]
    assert texts("info/area/geocode/*") == ["SAME", "039173", "SAME", "039051"]
    assert texts("info/parameter/value") == ["WXR", TORNADO]


@pytest.mark.parametrize(
    ("code", "changes", "status", "certainty"),
    [
        ("EQW", {"seismic": True}, "Actual", "Observed"),
        ("EQW", {"seismic": True, "cancelled": True}, "Actual", "Unlikely"),
        ("TOR", {"drill": True, "header": None}, "Exercise", "Likely"),
        ("RWT", {"expires_at": None}, "Test", "Unknown"),
        ("RWT", {"drill": True}, "Exercise", "Unknown"),
        ("TXB", {}, "System", "Unknown"),
        ("TOR", {"event_code": None, "header": None}, "Actual", "Unknown"),
    ],
)
def test_status(code, changes, status, certainty):
    texts = validated(cap_document(record(f"ZCZC-CIV-{code}-000000", **changes)))
    assert texts("status") + texts("info/certainty") == [status, certainty]


def test_every_event_code_is_valid():
    for code in [*KNOWN_CODES, "XYZ"]:
        texts = validated(cap_document(record(TORNADO.replace("TOR", code))))
        assert texts("info/eventCode/value") == [code]


def test_markup_from_the_air_stays_text():
    marked = record(TORNADO.replace("KCLE/NWS", "<a>&]]>"), id="a b,<&")
    texts = validated(cap_document(marked))
    assert texts("info/senderName") == ["<a>&]]>"]
    assert texts("identifier") == ["a_b___"]


def test_the_schema_refuses_a_wrong_document():
    with pytest.raises(etree.DocumentInvalid):
        validated(cap_document(record()).replace("Actual", "Real"))
