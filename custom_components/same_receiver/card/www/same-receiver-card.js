// Registers the card. Home Assistant loads this module on every page.

const TAG = "same-receiver-card";

// The frontend replaces customElements and HTMLElement while it starts, and an
// element made from the old ones is lost. So the card's class is imported only after that.
customElements.whenDefined("home-assistant").then(async () => {
  const [{ SameReceiverCard }, { pageWords }] = await Promise.all([
    import("./card.js"),
    import("./words.js"),
  ]);
  // Just after an update, a page may load both the old and the new version of this module.
  if (customElements.get(TAG)) return;
  customElements.define(TAG, SameReceiverCard);
  (window.customCards ??= []).push({
    type: TAG,
    name: "SAME Receiver",
    get description() {
      return pageWords().t("description");
    },
    preview: true,
    getEntitySuggestion: (hass, entityId) =>
      hass.entities[entityId]?.platform === "same_receiver" ? { config: { type: `custom:${TAG}` } } : null,
  });
});
