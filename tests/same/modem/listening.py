from custom_components.same_receiver.same.modem import Decoder
from custom_components.same_receiver.same.rules import Decision
from harness.signals.audio_channel import RATE

# The harness's encoder begins with this much silence.
FIRST_BIT = 0.5


def hear(audio, rate=RATE, filters=None, *, chunk=None):
    """Return all that the decoder reports. Stereo has a column for each channel."""
    channels = audio.shape[1] if audio.ndim > 1 else 1
    decoder, heard = Decoder(rate, filters, channels=channels), []
    for at in range(0, len(audio), chunk or len(audio)):
        heard += decoder.feed(audio[at : at + (chunk or len(audio))].ravel())
    return heard + decoder.finish()


def messages(*args, **kwargs):
    """Return each message as it ends up."""
    heard = hear(*args, **kwargs)
    return [
        *{each.number: each for each in heard if isinstance(each, Decision)}.values()
    ]


def headers(*args, **kwargs):
    return [message.header.text for message in messages(*args, **kwargs)]
