// The recent tests on a time line. A missed one differs in shape, not only in colour.

import { h } from "./dom.js";
import { icon } from "./icons.js";
import { DAY } from "./words.js";

const WEEK_DAYS = 7;
const ABOVE = { y: "6%", height: "48%" };
const BELOW = { y: "60%", height: "38%" };
const MISSED_TO_SPEAK = 5;
// In per cent: how near an end a label may be, and the room that "today" needs.
const MARGIN = 3;
const TODAY_WIDTH = 14;

export function testStrip({ words, now }, { days, strip }) {
  const { t } = words;
  const place = (time) => 100 - (100 * (now - time)) / (days * DAY);
  const at = (time) => `${place(time).toFixed(1)}%`;
  const tests = strip.map(({ time, heard }) => ({ time: Date.parse(time), heard }));
  const missed = tests.filter((test) => !test.heard);
  const describe = ({ time, heard }) =>
    t(heard ? "test_heard" : "test_missed", { time: words.moment(time, now) });
  const width = days > WEEK_DAYS ? "3%" : "1.2%";
  const ticks = labels(words, now, days).filter(({ time }) => place(time) > MARGIN);
  const tally = t("heard_of", { heard: tests.length - missed.length, count: tests.length });
  return h(
    "figure.strip",
    null,
    h(
      "figcaption",
      null,
      h("span", null, days > WEEK_DAYS ? t("past_weeks", { count: days / WEEK_DAYS }) : t("past_week")),
      h(
        "span.tally",
        null,
        tests.length > 0 && h("span", null, tally),
        missed.length > 0 && h("strong", null, icon("cross"), t("missed", { count: missed.length })),
      ),
    ),
    h(
      "svg.track",
      { role: "img", "aria-label": [tally, ...missed.slice(-MISSED_TO_SPEAK).map(describe)].join(". ") },
      tests.map((test) =>
        h(
          "rect",
          {
            class: test.heard ? "heard" : "missed",
            x: at(test.time),
            width,
            rx: 1.5,
            ...(test.heard ? ABOVE : BELOW),
          },
          h("title", null, describe(test)),
        ),
      ),
    ),
    h(
      "div.axis",
      { "aria-hidden": "true" },
      ticks.map(({ time, text }) => h("span", { style: `left:${at(time)}` }, text)),
      place(ticks[0].time) < 100 - TODAY_WIDTH && h("span.today", null, t("today")),
    ),
  );
}

/** Returns a label for each earlier day, or for every other week, newest first. */
function labels(words, now, days) {
  const daily = days <= WEEK_DAYS;
  const noon = words.midnight(now) + DAY / 2;
  const found = [];
  for (let back = daily ? 1 : 2 * WEEK_DAYS; back <= days; back += daily ? 1 : 2 * WEEK_DAYS) {
    const time = noon - back * DAY;
    found.push({ time, text: daily ? words.weekday(time) : words.date(time) });
  }
  return found;
}
