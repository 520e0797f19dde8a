"""Starts `hass` so that it can reach nothing but loopback, with no need of root.

Settings alone do not do it: the frontend fetches logos from the internet, and
recovery mode listens on every address.
"""

import errno
from ipaddress import ip_address
import os
from pathlib import Path
import runpy
import signal
import sys
import threading
from typing import Any, NoReturn
import warnings

# If the configuration folder has this file, it is run before Home Assistant.
PRELUDE = "prelude.py"

_ADDRESSED = {"socket.bind", "socket.connect", "socket.sendmsg", "socket.sendto"}
_LOOKUPS = {"socket.getaddrinfo", "socket.gethostbyaddr", "socket.gethostbyname"}


def audit(event: str, arguments: tuple[Any, ...]) -> None:
    """Refuse a socket call that names any other host."""
    if event in _LOOKUPS:
        host = arguments[0]
    elif event in _ADDRESSED and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    # Netlink and Bluetooth addresses are numbers, and reach no other host.
    if isinstance(host, str) and not _is_loopback(host):
        _refuse()


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _refuse(*_: object, **__: object) -> NoReturn:
    raise OSError(errno.EADDRNOTAVAIL, "This Home Assistant is kept to loopback")


def _stop_with_parent() -> None:
    """Stop when standard input closes, which it does however the parent dies."""
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


def main() -> int:
    """Run Home Assistant with this program's arguments."""
    # Container images often turn off cached bytecode, which makes every start slow.
    sys.dont_write_bytecode = False
    # Python hides these warnings by default, and the tests look for ours in the log.
    warnings.filterwarnings("default", "", DeprecationWarning, "custom_components")
    sys.addaudithook(audit)
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    from aiohttp.resolver import AsyncResolver  # noqa: PLC0415
    from homeassistant.__main__ import main as hass  # noqa: PLC0415

    # This resolver asks the name servers from C, where the audit hook does not see it.
    AsyncResolver.resolve = _refuse  # type: ignore[method-assign]
    prelude = Path(sys.argv[sys.argv.index("--config") + 1], PRELUDE)
    if prelude.exists():
        runpy.run_path(str(prelude))
    return hass()


if __name__ == "__main__":
    sys.exit(main())
