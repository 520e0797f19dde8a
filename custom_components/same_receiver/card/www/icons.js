// The card's own icons. Home Assistant's are fetched on demand, so they could be missing just
// when the card has to show that the connection is lost.

import { h } from "./dom.js";

const WAVES =
  "M8.2 8.2a5.4 5.4 0 0 0 0 7.6M5 5a9.9 9.9 0 0 0 0 14M15.8 8.2a5.4 5.4 0 0 1 0 7.6M19 5a9.9 9.9 0 0 1 0 14";
const PATHS = {
  listening: `M12 11a1 1 0 1 0 0 2a1 1 0 1 0 0-2${WAVES}`,
  deaf: "M8.2 12a5.4 5.4 0 0 0 .8 3.8M3.2 8a9.9 9.9 0 0 0 1.8 11M15.8 8.2a5.4 5.4 0 0 1 1.5 4.6M19 5a9.9 9.9 0 0 1 1.8 11.4M3 3l18 18",
  unplugged:
    "M2.5 21.5l3-3M21.5 2.5l-3 3M5 12l7 7-1 1a4.95 4.95 0 0 1-7-7zM12 5l7 7 1-1a4.95 4.95 0 0 0-7-7zM7.5 14l2-2M10 16.5l2-2",
  seismic: "M1.5 12h3.5l2-5 3 12.5 3.5-16 3 13 2-4.5h4",
  warning: "M12 3.5l9.5 16.5h-19zM12 10v4.5M12 17.2v.1",
  info: "M12 3a9 9 0 1 0 0 18a9 9 0 1 0 0-18M12 11v5.5M12 7.7v.1",
  drill: "M5.5 21V4M5.5 4.5h13l-3 4.25 3 4.25h-13",
  silence: "M4 9.5v5h3.5l5 4v-13l-5 4zM16.5 9.5l5 5M21.5 9.5l-5 5",
  log: "M9 6.5h11M9 12h11M9 17.5h11M4.5 6.5h.1M4.5 12h.1M4.5 17.5h.1",
  note: "M4 20l1-4.5L16.5 4l3.5 3.5L8.5 19zM14 6.5l3.5 3.5",
  check: "M5 12.5l4.5 4.5L19 7.5",
  cross: "M6 6l12 12M18 6L6 18",
  ignored: "M6 12h12",
};

export const icon = (name) =>
  h("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": "true" }, h("path", { d: PATHS[name] }));
