// The card's own icons. Home Assistant's are fetched on demand, so they could be missing just
// when the card has to show that the connection is lost.

import { h } from "./dom.js";

const WAVES =
  "M8.2 8.2a5.4 5.4 0 0 0 0 7.6M5 5a9.9 9.9 0 0 0 0 14M15.8 8.2a5.4 5.4 0 0 1 0 7.6M19 5a9.9 9.9 0 0 1 0 14";
const SHIELD = "M12 2.5q4 2.5 8 2.5v7q0 6.5-8 9.5-8-3-8-9.5V5q4 0 8-2.5z";
const RIPPLES = "q2.5-2.5 5 0t5 0t5 0t5 0";
const circle = (x, y, radius) =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`;

const PATHS = {
  listening: `M12 11a1 1 0 1 0 0 2a1 1 0 1 0 0-2${WAVES}`,
  deaf:
    "M8.2 12a5.4 5.4 0 0 0 .8 3.8M3.2 8a9.9 9.9 0 0 0 1.8 11M15.8 8.2a5.4 5.4 0 0 1 1.5 4.6M19 5a9.9 9.9 0 0 1 1.8 11.4M3 3l18 18",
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
  unprotected: `${SHIELD}M9.2 9l5.6 5.6M14.8 9l-5.6 5.6`,
  offline: "M17 18.5H7a4.5 4.5 0 0 1-.5-9M10 5.8a5.5 5.5 0 0 1 7.4 4.7a4 4 0 0 1 3.6 6M3 3l18 18",
  watch: `M2 12q4-6.5 10-6.5t10 6.5q-4 6.5-10 6.5t-10-6.5z${circle(12, 12, 2.5)}`,

  // The families of hazard, besides `seismic`.
  tornado:
    "M3 4.5a9 2.2 0 1 0 18 0a9 2.2 0 1 0-18 0M5 9.8q7 2.8 14 0M9 14.5q4.5 1.5 8.5-.3M10.5 18.3q2.2.5 4.3-.2M9.5 21.8h1.5",
  thunderstorm: "M6.5 15.5a4.2 4.2 0 0 1 0-8.4a5.7 5.7 0 0 1 11 .8a3.8 3.8 0 0 1 1 7.5M13.5 10l-4 6h5.5l-4 6",
  weather: "M7 18.5a4.5 4.5 0 0 1-.5-9a5.6 5.6 0 0 1 11 1a4 4 0 0 1 0 8z",
  flood: `M3.5 9.5L12 2.5l8.5 7M6 8v4M18 8v4M2 16${RIPPLES}M2 20.5${RIPPLES}`,
  coast: "M2 17C5 14 5 4 13.5 4c3.5 0 6 2 6.5 5-3-2-7-1-7 3 0 3.5 4.5 5 9 5M2 21h20",
  marine: "M3 16.5h18l-3 4.5H6zM11 16.5v-14l8 10h-8M7.5 7.5l-3 5h3",
  hurricane: `M6 12C6 6 10.5 2.5 17.5 2.5q-3 1.5-3.5 3.8A6 6 0 0 1 18 12c0 6-4.5 9.5-11.5 9.5q3-1.5 3.5-3.8A6 6 0 0 1 6 12z${circle(12, 12, 1.5)}`,
  wind: "M2.5 8h8.5a2.6 2.6 0 1 0-2.4-3.6M2.5 12h16a3 3 0 1 0-2.8-4M2.5 16h11a2.6 2.6 0 1 1-2.4 3.6",
  winter:
    "M12 2v20M3.3 7l17.4 10M3.3 17L20.7 7M9.5 3.5L12 6l2.5-2.5M9.5 20.5L12 18l2.5 2.5M3.4 9.9l3.4-.9-.9-3.4M20.6 14.1l-3.4.9.9 3.4M3.4 14.1l3.4.9-.9 3.4M20.6 9.9L17.2 9l.9-3.4",
  avalanche: `M2.5 21V6l15 15z${circle(18.5, 13, 3)}${circle(12.5, 7.5, 1.3)}M8 3.5h.1M17.5 5.5h.1`,
  fire:
    "M11.5 2.5c1 4.5 7.5 7 7.5 12.5a7 6.5 0 0 1-14 0q0-3.5 2.5-6 .3 2 1.8 2.7Q12 8 11.5 2.5zM12 21.5c-3.5-1-2.5-4 0-6 2.5 2 3.5 5 0 6",
  volcano: "M2.5 21q5-4 6.5-11h6q1.5 7 6.5 11zM7.5 15l3 1.5 2-2 4 1M12 6.5v-4M8.5 6.5L6 4M15.5 6.5L18 4",
  chemical: `M8 21v-4a8.5 8 0 1 1 8 0v4zM12 21v-2.5${circle(8.8, 11, 1)}${circle(15.2, 11, 1)}`,
  nuclear:
    "M12 12h.1M8 12H2a10 10 0 0 1 5-8.7l3 5.2A4 4 0 0 0 8 12zM16 12h6a10 10 0 0 0-5-8.7l-3 5.2a4 4 0 0 1 2 3.5zM10 15.5l-3 5.2a10 10 0 0 0 10 0l-3-5.2a4 4 0 0 1-4 0z",
  evacuation: `${circle(15.5, 4, 1.3)}M6 11l3-3h4.5l2.5 4h4M13.5 8l-3 6.5 4.5 2.5-1 4.5M10.5 14.5L8.5 18h-5`,
  shelter: `M2 10.5l10-8 10 8M4 9.5V21h16V9.5${circle(12, 10, 1)}M8 14h8M12 14v2.5L10 21M12 16.5l2 4.5`,
  civil: "M3 9.5v5h4l10 4.5V5L7 9.5zM7 14.5l1.5 6M20.5 12H22M20.5 8l1.3-1M20.5 16l1.3 1",
  police: `${SHIELD}M12 8.5l2 6-5.2-3.7h6.4L10 14.5z`,
  missing: `${circle(8.5, 8, 3.5)}M2 21a6.5 6 0 0 1 13 0M16.5 5.5a2.7 2.7 0 1 1 4.1 2.3q-1.4.8-1.4 2.4M19.2 13.7v.1`,
  telephone: "M3 5l4-2 3 5-2.5 2.5q2 4 6 6L16 14l5 3-2 4C10.5 21 3 13.5 3 5zM15.5 3.5l5 5M20.5 3.5l-5 5",
  message: "M3.5 4.5h17v12H10l-4 4v-4H3.5zM8 8.7h8M8 12.3h5",
};

export const icon = (name) =>
  h("svg.icon", { viewBox: "0 0 24 24", "aria-hidden": "true" }, h("path", { d: PATHS[name] }));
