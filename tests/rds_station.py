"""What an FM station with CAP-PER sends, as the lines that redsea prints."""

# Bytes 0 to 22 of the one message that the pilot's paper shows, in its table V.
PAPER = bytes.fromhex("16006410FFF0 E0C9BF7DF08EBA0B78159F1C1C33304B60")
ORDINARY = "A201 0408 E0CD 5241"
ALARM, TEST = 31, 30


def message(reference="Huayco: evacuar ya", parameters="", start=PAPER):
    texts = (
        text.encode("latin-1").ljust(20, b"\0") for text in (reference, parameters)
    )
    return start + b"".join(texts) + b"\0"


def lines(data, order=range(16), programme_type=ALARM, group=9, station="A201"):
    return [
        f"{station} {group << 12 | programme_type << 5 | address:04X} "
        + data[4 * address : 4 * address + 4].hex(" ", 2).upper()
        for address in order
    ]
