// What each device did for an alert or a drill.

import { h } from "./dom.js";
import { icon } from "./icons.js";

// In the order in which they are listed, so that a fault is seen first.
const VERDICTS = [
  { obeyed: false, name: "disobeyed", mark: "cross" },
  { obeyed: null, name: "unconfirmed", mark: "ignored" },
  { obeyed: true, name: "obeyed", mark: "check" },
];

/** Returns the names of the devices that did not obey. */
export const disobeyed = (record) =>
  record.responses.filter(({ obeyed }) => obeyed === false).map(({ name }) => name);

export function responseList({ t }, record) {
  const rows = VERDICTS.flatMap((verdict) =>
    record.responses
      .filter(({ obeyed }) => obeyed === verdict.obeyed)
      .map(({ name, seconds }) =>
        h(
          "li",
          { class: verdict.name },
          icon(verdict.mark),
          h("span.what", null, name),
          h("span", null, t(`response_${verdict.name}`, { seconds: seconds?.toFixed(2) })),
        ),
      ),
  );
  return rows.length > 0 && h("ul.responses", { "aria-label": t("responses") }, rows);
}
