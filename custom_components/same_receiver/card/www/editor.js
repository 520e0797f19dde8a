// The card's options, and the form that Home Assistant's visual editor makes of them.

import { pageWords } from "./words.js";

const SWITCHES = ["full_screen", "hide_tests", "hide_log", "hide_drill"];
const HELPED = ["devices", "full_screen"];

/** Throws the reason, which Home Assistant shows in the card's place. */
export function checkConfig(config) {
  const { title = "", devices = [] } = config;
  const wrong = [
    typeof title === "object" && title !== null && "title",
    devices !== null && !Array.isArray(devices) && "devices",
    ...SWITCHES.filter((name) => typeof (config[name] ?? false) !== "boolean"),
  ].find(Boolean);
  if (wrong)
    throw new Error(pageWords().t(`bad_${SWITCHES.includes(wrong) ? "switch" : wrong}`, { name: wrong }));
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
    computeHelper: ({ name }) => (HELPED.includes(name) ? t(`option_${name}_help`) : undefined),
    assertConfig: checkConfig,
  };
}
