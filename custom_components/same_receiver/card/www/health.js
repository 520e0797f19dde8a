// The one verdict on whether an alert would get through, and its banner.

import { h } from "./dom.js";
import { icon } from "./icons.js";

/** Returns the verdict: its CSS class (`look`), its icon (`symbol`) and its texts. */
export function verdict({ words: { t }, lost }, state, receivers) {
  const result = (look, symbol, key, values) => ({
    look,
    symbol,
    title: t(`${key}_title`, values),
    detail: t(`${key}_detail`, values),
  });
  if (lost) return result("deaf", "unplugged", "lost");
  if (!state) return result("waiting", "listening", "connecting");
  if (!state.running) return result("troubled", "warning", "restarting");
  if (!receivers.length) return result("deaf", "deaf", "no_receiver");
  const deafCount = receivers.filter((receiver) => receiver.deaf).length;
  const hearing = receivers.filter((receiver) => !receiver.deaf);
  if (!hearing.length) return result("deaf", "deaf", "deaf");
  if (deafCount) {
    return result("troubled", "warning", "some_deaf", { count: deafCount, total: receivers.length });
  }
  if (hearing.every((receiver) => receiver.radio !== "ok")) return result("waiting", "listening", "tuning");
  if (hearing.some((receiver) => receiver.problems.length)) return result("troubled", "warning", "troubled");
  const doubts = hearing.map(doubt);
  if (doubts.every(Boolean)) return result("waiting", "listening", doubts[0]);
  return result("calm", "listening", "calm");
}

/** For a receiver that is not deaf: returns the text key of why its reception is unproven, or null. */
export function doubt({ radio, tests }) {
  if (radio !== "ok") return "tuning";
  // Static sounds the same as a quiet station: only a test proves reception.
  if (tests?.supervised) return tests.valid ? null : "unproven";
  return tests?.expected ? "unchecked" : null;
}

export function banner({ look, symbol, title, detail }) {
  return h(
    "section.banner",
    { class: look },
    h("div.badge", null, icon(symbol)),
    h("div", null, h("h2", null, title), h("p", null, detail)),
  );
}
