// The log: fetched while it is open, with a field for maintenance notes.

import { alertIcon, alertName } from "./alerts.js";
import { h } from "./dom.js";
import { icon } from "./icons.js";

const PAGE = 10;
const MAX_NOTE_LENGTH = 500;
const ICONS = { test: "check", drill: "drill", note: "note" };

export class Log {
  open = false;

  #changed;
  #query = { limit: PAGE, routine: false };
  #asked = null;
  #page = null;

  constructor(changed) {
    this.#changed = changed;
  }

  toggle = () => {
    this.open = !this.open;
    this.#change({ limit: PAGE });
  };

  /** Fetches the entries, unless we have asked for just these. */
  async refresh(feed) {
    const wanted = JSON.stringify([feed.state.logVersion, this.#query]);
    if (!this.open || (this.#asked?.feed === feed && this.#asked.wanted === wanted)) return;
    const asked = (this.#asked = { feed, wanted });
    // It fails with the connection, and the next one brings another version.
    const page = await feed.ask("log", this.#query).catch(() => null);
    if (page && asked === this.#asked) {
      this.#page = page;
      this.#changed();
    }
  }

  render(view) {
    const { t } = view.words;
    const { limit, routine } = this.#query;
    const onchange = () => this.#change({ routine: !routine, limit: PAGE });
    return h(
      "section.log",
      { "aria-label": t("log") },
      h(
        "label.filter",
        null,
        h("input", { type: "checkbox", checked: routine, onchange }),
        t("show_routine"),
      ),
      this.#page?.entries.length === 0 && h("p.empty", null, t("empty_log")),
      h("ul", null, this.#page?.entries.map((record) => entry(view, record)) ?? []),
      this.#page?.more && h("button.more", { onclick: () => this.#change({ limit: limit * 3 }) }, t("more")),
      noteForm(view),
    );
  }

  #change(query) {
    Object.assign(this.#query, query);
    this.#changed();
  }
}

function entry({ words, now }, record) {
  const { t } = words;
  const { kind, missed, ended, received_at, header, heard_by } = record;
  const filtered = kind !== "alert" && !ICONS[kind];
  const tags = [
    missed && "missed",
    filtered && kind,
    kind === "alert" && ended !== "expired" && ended,
    record.damaged && "damaged",
  ].filter(Boolean);
  const fields = Object.entries(record.fields ?? {}).map(([name, value]) => `${name}=${value ?? "?"}`);
  const summary = [
    kind === "alert" ? alertIcon(record) : icon(ICONS[kind] ?? "ignored"),
    h(
      "span.what",
      null,
      h("span.name", null, kind === "note" ? record.advice : alertName(words, record)),
      tags.map((tag) => [" ", h("span.tag", { class: tag }, t(`tag_${tag}`))]).flat(),
    ),
    h(
      "time",
      { datetime: received_at },
      received_at ? words.moment(Date.parse(received_at), now) : t("no_time"),
    ),
  ];
  if (kind === "note" || kind === "drill") {
    return h("li", { key: record.id, class: `is-${kind}` }, h("div.row", null, summary));
  }
  return h(
    "li",
    { key: record.id, class: `is-${kind}` },
    h(
      "details",
      null,
      h("summary.row", null, summary),
      missed && h("p", null, t("recent_missed")),
      !header && h("p", null, record.advice),
      record.areas.length > 0 && h("p", null, record.areas.join(" · ")),
      heard_by.length > 0 && h("p", null, t("heard_by", { names: heard_by.join(", ") })),
      h("p", null, h("code", null, header ?? fields.join(" "))),
    ),
  );
}

function noteForm({ words: { t }, act }) {
  const onsubmit = async (event) => {
    event.preventDefault();
    const field = event.target.elements.note;
    if (field.value.trim() && (await act("add_note", { text: field.value }))) field.value = "";
  };
  const label = t("note");
  return h(
    "form",
    { onsubmit },
    h("input", {
      name: "note",
      maxlength: MAX_NOTE_LENGTH,
      autocomplete: "off",
      placeholder: label,
      "aria-label": label,
    }),
    h("button", null, t("add_note")),
  );
}
