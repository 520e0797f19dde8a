// The dialog in which the user chooses a drill's event and confirms it.

import { h } from "./dom.js";

export function drillDialog({ words, act }, { events, suggested }, close) {
  const { t } = words;
  const options = Object.entries(events).sort(([, a], [, b]) => a.localeCompare(b, words.language));
  const onsubmit = (event) => act("drill", { event_code: event.target.elements.event.value });
  return h(
    "dialog",
    { "aria-labelledby": "drill-title", "aria-describedby": "drill-question", onclose: close },
    h(
      "form",
      { method: "dialog", onsubmit },
      h("h2", { id: "drill-title" }, t("drill_title")),
      h("p", { id: "drill-question" }, t("drill_question")),
      h(
        "label",
        null,
        t("drill_event"),
        h(
          "select",
          { name: "event" },
          options.map(([code, name]) => h("option", { value: code, selected: code === suggested }, name)),
        ),
      ),
      h(
        "footer",
        null,
        h(
          "button",
          { type: "button", autofocus: true, onclick: (event) => event.target.closest("dialog").close() },
          t("cancel"),
        ),
        h("button.primary", null, t("start_drill")),
      ),
    ),
  );
}
