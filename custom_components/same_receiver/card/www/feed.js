// Keeps the state that Home Assistant pushes, and knows when it can no longer be trusted.

const RETRY_MS = 1000;
const HEARTBEATS_TO_LOSE = 2.5;
// An ordinary page load does not flash a warning.
const FIRST_STATE_MS = 3000;

export class Feed {
  /** The last state received, however old. */
  state = null;

  #connection;
  #language;
  #changed;
  #unsubscribe = null;
  #retry = null;
  #attempt = 0;
  #broken = false;
  #steadyTime = performance.now();
  #wallTime = Date.now();

  constructor(connection, language, changed) {
    this.#connection = connection;
    this.#language = language;
    this.#changed = changed;
    connection.addEventListener("ready", this.#subscribe);
    connection.addEventListener("disconnected", this.#onDisconnected);
    this.#subscribe();
  }

  /** Seconds since the state came. The steady clock may stop while a tablet sleeps. */
  get age() {
    return Math.max(performance.now() - this.#steadyTime, Date.now() - this.#wallTime) / 1000;
  }

  /** Whether an alert might not reach this page. A dead network closes no socket. */
  get lost() {
    const patience = this.state ? this.state.heartbeat * HEARTBEATS_TO_LOSE : FIRST_STATE_MS / 1000;
    return this.#broken || this.age > patience;
  }

  serves(connection, language) {
    return connection === this.#connection && language === this.#language;
  }

  ask(command, fields) {
    return this.#connection.sendMessagePromise(this.#request(command, fields));
  }

  close() {
    this.#connection.removeEventListener("ready", this.#subscribe);
    this.#connection.removeEventListener("disconnected", this.#onDisconnected);
    this.#abandon();
    this.#unsubscribe?.().catch(() => {});
  }

  #request(command, fields) {
    return { type: `same_receiver/card/${command}`, language: this.#language, ...fields };
  }

  #abandon() {
    clearTimeout(this.#retry);
    return ++this.#attempt;
  }

  // The library subscribes again only once, and after a restart that is before we are set up.
  #subscribe = async () => {
    const attempt = this.#abandon();
    if (!this.#connection.connected) return;
    try {
      const unsubscribe = await this.#connection.subscribeMessage(
        (state) => attempt === this.#attempt && this.#onState(state),
        this.#request("subscribe"),
        { resubscribe: false },
      );
      if (attempt === this.#attempt) this.#unsubscribe = unsubscribe;
      else await unsubscribe();
    } catch {
      if (attempt === this.#attempt) this.#retry = setTimeout(this.#subscribe, RETRY_MS);
    }
  };

  #onState(state) {
    // The count starts again with each subscription.
    this.state = { ...state, logVersion: `${this.#attempt}.${state.log_changes}` };
    this.#broken = false;
    this.#steadyTime = performance.now();
    this.#wallTime = Date.now();
    this.#changed();
  }

  #onDisconnected = () => {
    this.#abandon();
    this.#unsubscribe = null;
    this.#broken = true;
    this.#changed();
  };
}
