// The card's options, and the form that Home Assistant's visual editor makes of them.

import { pageWords } from "./words.js";

const SWITCHES = ["full_screen", "hide_tests", "hide_log", "hide_drill"];
const OPTIONS_WITH_HELP = ["devices", "full_screen"];

/** Throws if an option is invalid. Home Assistant shows the error in the card's place. */
export function checkConfig(config) {
  const { title = "", devices = [] } = config;
  const invalidOption = [
    typeof title === "object" && title !== null && "title",
    devices !== null && !Array.isArray(devices) && "devices",
    ...SWITCHES.filter((name) => typeof (config[name] ?? false) !== "boolean"),
  ].find(Boolean);
  if (!invalidOption) return;
  const key = SWITCHES.includes(invalidOption) ? "bad_switch" : `bad_${invalidOption}`;
  throw new Error(pageWords().t(key, { name: invalidOption }));
}

export function configForm() {
  const { t } = pageWords();
  return {
    schema: [
      { name: "title", selector: { text: {} } },
      { name: "devices", selector: { device: { multiple: true, filter: { integration: "same_receiver" } } } },
      ...SWITCHES.map((name) => ({ name, selector: { boolean: {} } })),
    ],
    computeLabel: ({ name }) => t(`option_${name}`),
    computeHelper: ({ name }) => (OPTIONS_WITH_HELP.includes(name) ? t(`option_${name}_help`) : undefined),
    assertConfig: checkConfig,
  };
}
