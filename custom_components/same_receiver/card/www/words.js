// Texts, times and dates, in the language and formats of whoever is looking.

import en from "./en.js";
import es from "./es.js";

const TEXTS = { en, es };
const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
// A date this far from now is shown with its year.
const SHOW_YEAR_BEYOND = 300 * DAY;

/** Returns texts in the page's language, for the editor and the card picker, which get no user profile. */
export const pageWords = () => new Words({ language: document.documentElement.lang });

export class Words {
  #locale;
  #clock;
  #formats = new Map();

  /** Takes the user's profile, and the server's time zone. */
  constructor({ language, time_format, time_zone }, serverZone) {
    const base = language.split("-")[0];
    this.language = base in TEXTS ? base : "en";
    this.#locale = base in TEXTS ? language : "en";
    const clockLocale = time_format === "system" ? undefined : language || undefined;
    const localeDefaults = new Intl.DateTimeFormat(clockLocale, { hour: "numeric" }).resolvedOptions();
    this.#clock = {
      hourCycle: { 12: "h12", 24: "h23" }[time_format] ?? localeDefaults.hourCycle,
      timeZone: time_zone === "server" ? serverZone : undefined,
    };
  }

  /** Returns a text. One that has a singular and a plural is chosen by `count`. */
  t = (key, values = {}) => {
    const text = TEXTS[this.language][key] ?? key;
    const form = Array.isArray(text) ? text[values.count === 1 ? 0 : 1] : text;
    return form.replace(/\{(\w+)\}/g, (_, name) => values[name]);
  };

  /** Returns the time of day, with the date unless that is today's. */
  moment(time, now) {
    const today = this.date(time) === this.date(now) && Math.abs(time - now) < 2 * DAY;
    const clock = this.#format(time, { hour: "numeric", minute: "2-digit" });
    return (today ? "" : `${this.date(time, now)}, `) + clock.replaceAll(" ", "\u00a0");
  }

  date(time, now = time) {
    const year = Math.abs(time - now) > SHOW_YEAR_BEYOND ? "numeric" : undefined;
    return this.#format(time, { day: "numeric", month: "short", year });
  }

  weekday(time) {
    return this.#format(time, { weekday: "short" });
  }

  /** Returns the start of a time's day. */
  midnight(time) {
    const options = { hour: "numeric", minute: "numeric", hourCycle: "h23" };
    const [hours, minutes] = this.#format(time, options).match(/\d+/g);
    return time - hours * HOUR - minutes * MINUTE;
  }

  /** Returns "5 min ago" or "in 3 h". */
  relative(time, now) {
    const span = Math.abs(time - now);
    if (span < MINUTE) return this.t(time > now ? "any_moment" : "just_now");
    let amount = this.t("days", { count: Math.round(span / DAY) });
    if (span < HOUR) amount = `${Math.floor(span / MINUTE)}\u00a0min`;
    else if (span < 2 * DAY) amount = `${Math.round(span / HOUR)}\u00a0h`;
    return this.t(time > now ? "in" : "ago", { amount });
  }

  #format(time, options) {
    const key = JSON.stringify(options);
    if (!this.#formats.has(key)) {
      this.#formats.set(key, new Intl.DateTimeFormat(this.#locale, { ...this.#clock, ...options }));
    }
    return this.#formats.get(key).format(time);
  }
}
