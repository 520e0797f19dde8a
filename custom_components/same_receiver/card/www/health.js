// The one verdict on whether an alert would get through, and its banner.

import { h } from "./dom.js";
import { icon } from "./icons.js";

/** Returns the verdict: how it looks, its icon and its words. */
export function verdict({ words: { t }, lost }, state, receivers) {
  const say = (look, symbol, key, values) => ({
    look,
    symbol,
    title: t(`${key}_title`, values),
    detail: t(`${key}_detail`, values),
  });
  if (lost) return say("deaf", "unplugged", "lost");
  if (!state) return say("waiting", "listening", "connecting");
  if (!state.running) return say("troubled", "warning", "restarting");
  if (!receivers.length) return say("deaf", "deaf", "no_receiver");
  const count = receivers.filter((receiver) => receiver.deaf).length;
  const hearing = receivers.filter((receiver) => !receiver.deaf);
  if (!hearing.length) return say("deaf", "deaf", "deaf");
  if (count) return say("troubled", "warning", "some_deaf", { count, total: receivers.length });
  if (hearing.every((receiver) => receiver.radio !== "ok")) return say("waiting", "listening", "tuning");
  if (hearing.some((receiver) => receiver.problems.length)) return say("troubled", "warning", "troubled");
  const doubts = hearing.map(doubt);
  return doubts.every(Boolean) ? say("waiting", "listening", doubts[0]) : say("calm", "listening", "calm");
}

/** Returns why a receiver that is not known to be deaf is not known to hear either, if so. */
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
