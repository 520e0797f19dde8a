// Which icon an alert gets: that of its family of hazard.

import { icon } from "./icons.js";

// For each icon, its event codes.
const FAMILIES = {
  seismic: ["EQW"],
  tornado: ["TOA", "TOR"],
  thunderstorm: ["SVA", "SVR", "SVS"],
  weather: ["SPS"],
  flood: ["FFA", "FFS", "FFW", "FLA", "FLS", "FLW"],
  coast: ["CFA", "CFW", "SSA", "SSW", "TSA", "TSW"],
  marine: ["SMW"],
  hurricane: ["HLS", "HUA", "HUW", "TRA", "TRW"],
  wind: ["DSW", "EWW", "HWA", "HWW"],
  winter: ["BZW", "SQW", "WSA", "WSW"],
  avalanche: ["AVA", "AVW"],
  fire: ["FRW"],
  volcano: ["VOW"],
  chemical: ["HMW"],
  nuclear: ["NUW", "RHW"],
  evacuation: ["EVI"],
  shelter: ["SPW"],
  civil: ["CDW", "CEM", "EAN", "LAE"],
  police: ["BLU", "LEW"],
  missing: ["CAE", "MEP"],
  telephone: ["TOE"],
  message: ["ADR", "EAT", "NIC", "NMN"],
};
// For an event code that is in no family. Any other level gets the icon of a warning.
const LEVEL_ICONS = { watch: "watch", statement: "info" };

export function alertIcon({ seismic, event_code, level }) {
  // A seismic bulletin may have no event code.
  if (seismic) return icon("seismic");
  const family = Object.keys(FAMILIES).find((name) => FAMILIES[name].includes(event_code));
  return icon(family ?? LEVEL_ICONS[level] ?? "warning");
}
