"""Runs inside Home Assistant, and has pyatv's scan find our AirPlay speaker.

pyatv ignores whatever multicast DNS announces on loopback. This replaces only that
look-up: the rest of pyatv, and of the Apple TV integration, runs unchanged.
"""

import asyncio

from pyatv.core import mdns
from pyatv.core.scan import ZeroconfUnicastScanner

NAME = "020000000001@AirPlay"
# No encryption, and 16-bit stereo PCM at 44.1 kHz.
PROPERTIES = {"et": "0", "cn": "0", "ch": "2", "sr": "44100", "ss": "16", "md": "0"}


def announce(port: int) -> None:
    """Answer each scan of an address with a speaker on that port."""

    async def process(self: ZeroconfUnicastScanner, _timeout: int) -> None:
        # The integration stays "connecting" forever after a scan that never waits.
        await asyncio.sleep(0)
        (host,) = self.hosts
        service = mdns.Service("_raop._tcp.local", NAME, host, port, PROPERTIES)
        self.handle_response(mdns.Response([service], deep_sleep=False, model=None))

    ZeroconfUnicastScanner.process = process  # type: ignore[assignment, method-assign]
