"""`python -m same_receiver.cli`."""

from . import main

raise SystemExit(main())
