// The card's element: follows the feed, and puts the parts together.

import { alertName, alertPanel, recentAlert } from "./alerts.js";
import { h, patch } from "./dom.js";
import { drillDialog } from "./drill.js";
import { checkConfig, configForm } from "./editor.js";
import { Feed } from "./feed.js";
import { banner, verdict } from "./health.js";
import { icon } from "./icons.js";
import { Log } from "./log.js";
import { receiverPanel } from "./receiver.js";
import styles from "./styles.js";
import { Words } from "./words.js";

const TICK_MS = 1000;
const COUNTING_TICK_MS = 200;

export class SameReceiverCard extends HTMLElement {
  static getConfigForm = configForm;
  static getStubConfig = () => ({});

  /** Set by Home Assistant in the editor and the card picker. */
  preview = false;

  #root = this.attachShadow({ mode: "open" });
  #config = {};
  #hass = null;
  #words = null;
  #feed = null;
  #timer = null;
  #drills = null;
  #log = new Log(() => this.#render());

  setConfig(config) {
    checkConfig(config);
    this.#config = config;
    this.#render();
  }

  // This is set at every change of any entity, so it must be cheap.
  set hass(hass) {
    const old = this.#hass;
    this.#hass = hass;
    if (hass.locale === old?.locale && hass.connection === old?.connection) return;
    this.#words = new Words(hass.locale, hass.config.time_zone);
    this.#follow();
  }

  getCardSize() {
    return 6;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 6, rows: "auto" };
  }

  connectedCallback() {
    this.#follow();
  }

  disconnectedCallback() {
    clearTimeout(this.#timer);
    this.#feed?.close();
    this.#feed = this.#drills = null;
  }

  #follow() {
    if (!this.isConnected || !this.#hass) return;
    const { connection } = this.#hass;
    if (!this.#feed?.serves(connection, this.#words.language)) {
      this.#feed?.close();
      this.#feed = new Feed(connection, this.#words.language, () => this.#render());
    }
    this.#render();
  }

  /** Returns whether an action worked. Home Assistant tells the user why it did not. */
  #act = (action, data) =>
    this.#hass.callService("same_receiver", action, data).then(
      () => true,
      () => false,
    );

  #showDrills(drills) {
    this.#drills = drills;
    this.#render();
  }

  #render() {
    if (!this.#feed) return;
    const { state, age, lost } = this.#feed;
    const view = {
      words: this.#words,
      act: this.#act,
      age,
      lost,
      now: state && Date.parse(state.now) + age * 1000,
      fullScreen: this.#config.full_screen && !this.preview && "showPopover" in this,
    };
    // With Home Assistant lost, an alert runs out by our own clock.
    const running = [...(state?.alerts ?? []), state?.drill].filter(
      (record) => record && !(lost && record.remaining < age),
    );
    if (running.length || lost) this.#drills = null;
    if (state && !lost) this.#log.refresh(this.#feed);

    patch(this.#root, [h("style", null, styles), this.#card(view, state, running)]);
    this.#root.querySelector("dialog:not([open])")?.showModal();
    if (view.fullScreen) this.#root.querySelector("[popover]:not(:popover-open)")?.showPopover();

    clearTimeout(this.#timer);
    const counting = running.some((record) => record.seismic);
    this.#timer = setTimeout(() => this.#render(), counting ? COUNTING_TICK_MS : TICK_MS);
  }

  #card(view, state, running) {
    const { title, devices, hide_tests } = this.#config;
    const receivers = state?.receivers.filter(
      (receiver) => !devices?.length || devices.includes(receiver.device_id),
    );
    const health = verdict(view, state, receivers);
    const alarming = health.look === "deaf" || health.look === "troubled";
    // What is old would look well, and during a seismic alert nothing else matters.
    const details = state && !view.lost && !running.some((record) => record.seismic);
    const spoken = [
      ...running.map((record) => `${alertName(view.words, record)}. ${record.advice}`),
      alarming && `${health.title}. ${health.detail}`,
    ];
    const shape = { named: receivers?.length > 1, strip: !hide_tests };
    return h(
      "ha-card",
      { lang: view.words.language },
      h("p.spoken", { role: "alert" }, spoken.filter(Boolean).join(" ")),
      title && h("h1", null, `${title}`),
      h(
        "div.alerts",
        null,
        running.map((record) => alertPanel(view, record)),
      ),
      (alarming || !running.length) && banner(health),
      details && state.recent && !running.length && recentAlert(view, state.recent),
      h(
        "div.receivers",
        null,
        details ? receivers.map((receiver) => receiverPanel(view, receiver, shape)) : [],
      ),
      details && this.#buttons(view, running),
      // Hidden, not removed, so that a half-typed note outlives an alert.
      h("div", { hidden: !details }, this.#log.open && !this.#config.hide_log && this.#log.render(view)),
      this.#drills && drillDialog(view, this.#drills, () => this.#showDrills(null)),
    );
  }

  #buttons({ words: { t } }, running) {
    const { hide_log, hide_drill } = this.#config;
    // If this fails the connection is lost, and the card says so.
    const ask = () =>
      this.#feed.ask("drills").then(
        (drills) => this.#showDrills(drills),
        () => {},
      );
    return (
      !(hide_log && hide_drill) &&
      h(
        "div.buttons",
        null,
        !hide_log &&
          h(
            "button",
            { "aria-expanded": `${this.#log.open}`, onclick: this.#log.toggle },
            icon("log"),
            t("log"),
          ),
        !hide_drill &&
          h(
            "button",
            { "aria-haspopup": "dialog", disabled: running.length > 0, onclick: ask },
            icon("drill"),
            t("drill"),
          ),
      )
    );
  }
}
