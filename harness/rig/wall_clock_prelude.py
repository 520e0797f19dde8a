"""Runs inside Home Assistant's process, and gives its wall clock a file's error."""

from pathlib import Path
import threading
import time

_POLL_SECONDS = 0.05


def follow(file: Path) -> None:
    """Keep the wall clock ahead by the seconds in a file. The monotonic one stays."""
    import time_machine  # type: ignore[import-not-found]  # noqa: PLC0415

    error = float(file.read_text())
    clock = time_machine.travel(time.time() + error).start()
    # The clock stands still until it is first read.
    time.time()

    def step_for_ever(error: float) -> None:
        while True:
            time.sleep(_POLL_SECONDS)
            if step := float(file.read_text()) - error:
                clock.shift(step)
                error += step

    threading.Thread(target=step_for_ever, args=[error], daemon=True).start()
