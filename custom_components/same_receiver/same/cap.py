"""A received message as a document of the OASIS Common Alerting Protocol, 1.2."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
import re
from xml.etree import ElementTree as ET

from .events import ALERT_CODES, CONTROL_CODES, Level
from .header import Header

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>'
_NAMESPACE = "urn:oasis:names:tc:emergency:cap:1.2"
_SENDER = "same_receiver"

# CAP's category for each event code. The other ALERT_CODES are weather: "Met".
_CATEGORIES = {
    "Geo": "AVA AVW EQW TSA TSW VOW",
    "Safety": "CDW CEM EAN EVI LAE SPW",
    "Security": "BLU LEW",
    "Rescue": "CAE MEP",
    "Fire": "FRW",
    "CBRNE": "HMW NUW RHW",
    "Infra": "TOE",
    "Other": "ADR NIC NMN",
}
_CATEGORY_OF_CODE = dict.fromkeys(ALERT_CODES, "Met") | {
    code: category for category, codes in _CATEGORIES.items() for code in codes.split()
}

# Urgency, severity and certainty. SAME sends none, so they follow from the level.
_UNKNOWN = ("Unknown", "Unknown", "Unknown")
_SEISMIC = ("Immediate", "Extreme", "Observed")
_WITHDRAWN = ("Past", "Unknown", "Unlikely")
_ASSESSMENT_OF_LEVEL = {
    Level.WARNING: ("Immediate", "Severe", "Likely"),
    Level.EMERGENCY: ("Immediate", "Severe", "Likely"),
    Level.WATCH: ("Future", "Moderate", "Possible"),
    Level.STATEMENT: ("Unknown", "Minor", "Unknown"),
}


@dataclass(frozen=True, kw_only=True, slots=True)
class Record:
    """The content of a document. A drill or a CAP-PER message may have no header."""

    id: str
    event_code: str | None
    header: Header | None
    level: Level
    received_at: datetime
    expires_at: datetime | None
    language: str
    name: str
    message: str
    seismic: bool = False
    drill: bool = False
    cancelled: bool = False
    area_names: Mapping[str, str] = field(default_factory=dict)
    parameters: Mapping[str, str] = field(default_factory=dict)


def cap_document(record: Record) -> str:
    """Return the XML of a record."""
    alert = ET.Element("alert", xmlns=_NAMESPACE)
    _add(
        alert,
        identifier=re.sub(r"[\s,<&]", "_", record.id),
        sender=_SENDER,
        sent=_time(record.received_at),
        status=_status(record),
        msgType="Alert",
        scope="Public",
    )
    _add_info(ET.SubElement(alert, "info"), record)
    ET.indent(alert)
    return f"{_DECLARATION}\n{ET.tostring(alert, encoding='unicode')}\n"


def _add_info(info: ET.Element, record: Record) -> None:
    header = record.header
    urgency, severity, certainty = _assessment(record)
    _add(
        info,
        language=record.language,
        category=_CATEGORY_OF_CODE.get(record.event_code or "", "Other"),
        event=record.name,
        urgency=urgency,
        severity=severity,
        certainty=certainty,
    )
    if record.event_code:
        _add_pair(info, "eventCode", "SAME", record.event_code)
    _add(
        info,
        effective=_time(record.received_at),
        expires=_time(record.expires_at) if record.expires_at else None,
        senderName=header.sender if header else None,
        headline=record.name,
        description=record.message,
    )
    parameters = dict(record.parameters)
    if header:
        parameters |= {"EAS-ORG": header.originator, "SAME-header": header.text}
    for name, value in parameters.items():
        _add_pair(info, "parameter", name, value)
    for code in dict.fromkeys(header.areas if header else ()):
        area = ET.SubElement(info, "area")
        _add(area, areaDesc=record.area_names.get(code, code))
        _add_pair(area, "geocode", "SAME", code)


def _status(record: Record) -> str:
    if record.drill:
        return "Exercise"
    if record.level is Level.TEST:
        return "Test"
    return "System" if record.event_code in CONTROL_CODES else "Actual"


def _assessment(record: Record) -> tuple[str, str, str]:
    if record.cancelled:
        return _WITHDRAWN
    if record.seismic:
        return _SEISMIC
    if record.event_code is None:
        return _UNKNOWN
    return _ASSESSMENT_OF_LEVEL.get(record.level, _UNKNOWN)


def _time(moment: datetime) -> str:
    # CAP has no Z and no fractions, and writes UTC as -00:00.
    return moment.isoformat(timespec="seconds").replace("+00:00", "-00:00")


def _add(parent: ET.Element, **texts: str | None) -> None:
    for tag, text in texts.items():
        if text is not None:
            ET.SubElement(parent, tag).text = text


def _add_pair(parent: ET.Element, tag: str, name: str, value: str) -> None:
    _add(ET.SubElement(parent, tag), valueName=name, value=value)
