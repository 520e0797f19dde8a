// The recent tests on a time line. A missed one hangs below the line, so color is not the only sign.

import { h } from "./dom.js";
import { icon } from "./icons.js";
import { DAY } from "./words.js";

const WEEK_DAYS = 7;
const ABOVE = { y: "6%", height: "48%" };
const BELOW = { y: "60%", height: "38%" };
// A screen reader is told of this many missed tests at most.
const MAX_MISSED_SPOKEN = 5;
// No label is put this close to the left end.
const MARGIN_PERCENT = 3;
// The label "today" needs this much room at the right end.
const TODAY_WIDTH_PERCENT = 14;

export function testStrip({ words, now }, { days, strip }) {
  const { t } = words;
  const percentFromLeft = (time) => 100 - (100 * (now - time)) / (days * DAY);
  const cssPosition = (time) => `${percentFromLeft(time).toFixed(1)}%`;
  const tests = strip.map(({ time, heard }) => ({ time: Date.parse(time), heard }));
  const missed = tests.filter((test) => !test.heard);
  const describe = ({ time, heard }) =>
    t(heard ? "test_heard" : "test_missed", { time: words.moment(time, now) });
  const width = days > WEEK_DAYS ? "3%" : "1.2%";
  const ticks = labels(words, now, days).filter(({ time }) => percentFromLeft(time) > MARGIN_PERCENT);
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
      { role: "img", "aria-label": [tally, ...missed.slice(-MAX_MISSED_SPOKEN).map(describe)].join(". ") },
      tests.map((test) =>
        h(
          "rect",
          {
            class: test.heard ? "heard" : "missed",
            x: cssPosition(test.time),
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
      ticks.map(({ time, text }) => h("span", { style: `left:${cssPosition(time)}` }, text)),
      percentFromLeft(ticks[0].time) < 100 - TODAY_WIDTH_PERCENT && h("span.today", null, t("today")),
    ),
  );
}

/** Returns a label for each earlier day, or for every other week, newest first. */
function labels(words, now, days) {
  const daily = days <= WEEK_DAYS;
  const noon = words.midnight(now) + DAY / 2;
  const step = daily ? 1 : 2 * WEEK_DAYS;
  const found = [];
  for (let daysAgo = step; daysAgo <= days; daysAgo += step) {
    const time = noon - daysAgo * DAY;
    found.push({ time, text: daily ? words.weekday(time) : words.date(time) });
  }
  return found;
}
