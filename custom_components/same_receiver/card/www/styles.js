// With no alert, the card follows the theme. Alerts and faults keep their own colors, so
// that no theme can make them hard to read or easy to miss.

export default `
:host {
  display: block;
  container-type: inline-size;
  --ink: var(--primary-text-color, #212121);
  --paper: var(--card-background-color, #fff);
  --faint: color-mix(in srgb, var(--ink) 72%, transparent);
  --line: var(--divider-color, #8884);
  --wash: #8888881a;
  --good: color-mix(in srgb, var(--ink) 45%, transparent);
  --good-wash: #80808026;
  --bad: color-mix(in srgb, #f0322d 76%, var(--ink));
  --link: color-mix(in srgb, var(--primary-color, #03a9f4) 62%, var(--ink));
  --amber: #ffc21a;
  --black: #17140d;
}
/* This is the card's only green, so that nothing is green in a house that would not be woken. */
.protected { --good: color-mix(in srgb, #1fa558 76%, var(--ink)); --good-wash: #1fa55826; }
* { box-sizing: border-box; }
ha-card { --space: clamp(16px, 2.2cqi, 30px); display: block; overflow: hidden; color: var(--ink); font-size: clamp(1em, 1.8cqi, 1.7em); line-height: 1.35; overflow-wrap: break-word; }
h1, h2, h3, p, ul, dl, dd, figure { margin: 0; padding: 0; }
h1 { padding: 14px var(--space) 10px; font-size: 1.3em; font-weight: 400; }
.icon { flex: none; width: 1.43em; height: 1.43em; fill: none; stroke: currentColor; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round; }
.spoken { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
summary { cursor: pointer; list-style: none; }
summary::-webkit-details-marker { display: none; }
:focus-visible { outline: 2px solid currentColor; outline-offset: -2px; }

button, .cure { display: inline-flex; align-items: center; justify-content: center; gap: 8px; min-height: 44px; padding: 0 16px; border: 1px solid transparent; border-radius: 22px; background: none; color: var(--link); font: inherit; font-weight: 500; cursor: pointer; }
button[aria-expanded="true"] { background: var(--wash); }
button:disabled { opacity: 0.5; cursor: default; }
@media (hover: hover) { button:enabled:hover { box-shadow: inset 0 0 0 100px #8882; } }
input, select { min-width: 0; min-height: 44px; padding: 0 12px; border: 1px solid var(--faint); border-radius: 8px; background: var(--paper); color: var(--ink); font: inherit; }
input::placeholder { color: var(--faint); }

/* The verdict */
.banner { display: grid; grid-template-columns: auto minmax(0, 1fr); align-items: center; gap: 0.8em 1em; padding: var(--space); }
.banner h2 { font-size: 1.45em; font-weight: 500; line-height: 1.2; }
.banner p { margin-top: 2px; color: var(--faint); }
.badge { display: grid; flex: none; place-items: center; width: 3.7em; height: 3.7em; border-radius: 50%; background: var(--wash); }
.badge .icon { width: 58%; height: 58%; }
.calm .badge { background: var(--good-wash); color: var(--good); }
.banner.troubled { margin-bottom: 1em; background: var(--amber); color: var(--black); }
.troubled .badge { background: #0000001a; }
.banner.deaf { --tape: repeating-linear-gradient(-45deg, var(--amber) 0 14px, var(--black) 14px 28px); margin-bottom: 1em; padding-block: calc(var(--space) + 20px); background: var(--tape) top / 100% 14px no-repeat, var(--tape) bottom / 100% 14px no-repeat, var(--black); color: #fff; }
.banner.deaf h2 { color: var(--amber); font-size: clamp(1.3rem, 7.5cqi, 3.5rem); font-weight: 700; }
.banner.deaf p { font-size: clamp(1rem, 3cqi, 1.5rem); }
.banner.deaf p, .troubled p, .unprotected p { color: inherit; }
.deaf .badge { width: 4.3em; height: 4.3em; border-radius: 12px; background: var(--amber); color: var(--black); }
.banner.unprotected { margin-bottom: 1em; background: var(--amber); color: var(--black); }
.banner.unprotected h2 { font-weight: 700; }
.unprotected .badge { border-radius: 12px; background: var(--black); color: var(--amber); }
.remedy, .caveat { grid-column: 1 / -1; }
.remedy { display: grid; grid-template-columns: minmax(0, 1fr); gap: 0.8em; }
.remedy ul { display: grid; grid-template-columns: minmax(0, 1fr); gap: 4px; padding-left: 1.2em; }
.remedy ul:empty { display: none; }
.remedy p { font-weight: 700; }
.cure { max-width: 26em; background: var(--black); color: #fff; font-weight: 700; text-decoration: none; }
.cure:focus-visible { outline-color: var(--black); outline-offset: 2px; }
.banner .caveat { display: flex; align-items: center; gap: 10px; padding: 8px 12px; border: 1px solid var(--amber); border-radius: 8px; background: #ffc21a1f; color: inherit; }
.troubled .caveat { border-color: currentColor; }
.banner:has(+ .receivers:empty) { margin-bottom: 0; }

/* Alerts */
.alert { --fill: #b3261e; --text: #fff; background: var(--fill); color: var(--text); }
.alert + .alert { border-top: 2px solid var(--paper); }
.alert.seismic { --fill: #d00012; }
.alert.emergency { --fill: #8a2a82; }
.alert.watch { --fill: #ff9d3c; --text: var(--black); }
.alert.statement { --fill: #46596a; }
.alert.drill { --fill: #1453b8; }
.alert-body { display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px; padding: var(--space); }
.alert header { display: flex; align-items: center; gap: 12px; }
.alert header .icon { width: 2.3em; height: 2.3em; }
.alert h2 { min-width: 0; font-size: clamp(1.3rem, 5.5cqi, 2.6rem); font-weight: 700; line-height: 1.15; }
.advice { font-size: clamp(1.05rem, 3cqi, 1.6rem); }
.alert footer { display: flex; align-items: center; justify-content: space-between; gap: 16px; margin-top: 8px; }
.until { font-weight: 500; }
/* The notice is as tall as the button that it replaces, so that a second tap cannot land on "End this alert". */
.main, .quieted { min-height: 3.2em; font-size: max(1rem, 1.1em); }
.main { max-width: 26em; border-radius: 99px; background: var(--text); color: var(--fill); font-weight: 700; }
.quieted { display: flex; align-items: center; gap: 0.7em; line-height: 1.2; text-align: start; }
.quieted strong { display: block; }
.dismiss { flex: none; padding: 0 8px; color: inherit; font-size: 0.93em; font-weight: 400; text-decoration: underline; }
footer .dismiss { margin: -8px; }
.alert button:focus-visible { outline: 3px solid var(--text); outline-offset: 2px; }
.drill-mark { padding: 0.15em 0.5em; border: 2px dashed var(--fill); outline: 3px solid var(--text); border-radius: 4px; background: var(--text); color: var(--fill); font-size: 1.3em; font-weight: 900; letter-spacing: 0.12em; text-align: center; }
.alert:not(.large) .drill-mark { margin: 3px 3px 6px; }

/* A seismic alert is sized in one unit, which grows with the card until it fills the screen. */
.large { --unit: min(1cqi, 0.75vh); }
.large .alert-body { justify-items: center; gap: calc(3 * var(--unit)); padding: calc(6 * var(--unit)) calc(4 * var(--unit)) calc(4 * var(--unit)); text-align: center; }
.large h2 { font-size: calc(21 * var(--unit)); font-weight: 900; line-height: 0.98; }
.large .pulse { display: grid; }
.large .pulse .icon { width: calc(15 * var(--unit)); height: calc(15 * var(--unit)); animation: pulse 1.2s ease-in-out infinite; }
.large .translation { font-size: calc(7 * var(--unit)); font-weight: 500; line-height: 1; }
.large .advice { max-width: 26em; text-wrap: balance; font-size: max(1rem, 5.6 * var(--unit)); font-weight: 500; line-height: 1.25; }
.counter { font-size: max(1rem, 5.6 * var(--unit)); }
.counter strong { font-size: calc(15 * var(--unit)); font-variant-numeric: tabular-nums; line-height: 1.1; }
.large .main, .large .quieted { min-height: 2.7em; font-size: max(1rem, 5.4 * var(--unit)); }
.large .main { min-width: calc(72 * var(--unit)); padding-inline: 1.2em; }
.large .dismiss { margin-block: calc(-1.5 * var(--unit)); font-size: max(0.85rem, 3 * var(--unit)); }
.small-print { font-size: max(0.8rem, 2.6 * var(--unit)); }
.large .drill-mark { font-size: calc(11 * var(--unit)); letter-spacing: 0.04em; }
.large.drill h2 { font-size: calc(11 * var(--unit)); }
.large.drill .pulse { display: none; }
.large:popover-open { --unit: min(1vw, 0.6vh); display: grid; align-items: center; width: 100%; height: 100%; padding: 0; border: 0; }
@keyframes pulse { 50% { transform: scale(1.2); } }

.recent { display: flex; gap: 12px; margin: 0 var(--space) 14px; padding: 10px 12px; border-radius: 8px; background: var(--wash); }
.recent strong { display: block; font-weight: 500; }
.recent.missed { box-shadow: inset 0 0 0 2px var(--bad); }
.recent:not(.cancelled) .icon { color: var(--bad); }

/* Receivers */
.receiver { display: grid; grid-template-columns: minmax(0, 1fr); gap: 1em; padding: 0 var(--space) 0.86em; }
.receiver + .receiver, .calm + .receivers .receiver:has(header) { padding-top: 12px; border-top: 1px solid var(--line); }
.alerts:not(:empty) + .receivers:not(:empty) { padding-top: 14px; }
.receiver > :empty { display: none; }
.receiver header { display: flex; align-items: center; justify-content: space-between; gap: 12px; }
.receiver h3 { min-width: 0; font-size: 1.1em; font-weight: 500; }
.chip { display: inline-flex; flex: none; align-items: center; gap: 4px; padding: 3px 10px 3px 6px; border-radius: 12px; font-size: 0.86em; font-weight: 500; }
.chip .icon { width: 1.3em; height: 1.3em; }
.chip.waiting { background: #80808026; }
.chip.calm { background: var(--good-wash); }
.chip.deaf { border-radius: 4px; background: var(--amber); color: var(--black); }
.problems { display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px; }
.problem { border: 1px solid var(--amber); border-radius: 8px; background: #ffc21a1f; }
.problem summary { display: flex; align-items: center; gap: 10px; min-height: 44px; padding: 6px 12px; }
.problem strong { flex: 1; min-width: 0; font-weight: 500; }
.problem span { flex: none; font-size: 0.86em; text-decoration: underline; }
.problem p { padding: 0 12px 12px 42px; white-space: pre-line; }
.facts { display: flex; flex-wrap: wrap; gap: 10px 12px; }
.facts > div { flex: 1 1 0; white-space: nowrap; }
.facts dt, .detail, figcaption { color: var(--faint); font-size: 0.86em; }
.value { display: flex; align-items: baseline; gap: 6px; font-size: 1.15em; font-weight: 500; }
.bars { display: inline-flex; align-items: flex-end; gap: 0.13em; height: 0.85em; }
.bars i { width: 0.25em; height: 2px; border-radius: 1px; background: var(--faint); }
.bars .lit { height: 37%; background: currentColor; }
.bars .lit:nth-child(2) { height: 58%; }
.bars .lit:nth-child(3) { height: 79%; }
.bars .lit:nth-child(4) { height: 100%; }

/* The strip of tests */
figcaption { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 12px; }
.tally, .tally strong { display: inline-flex; align-items: center; gap: 8px; }
.tally strong { gap: 2px; color: var(--bad); }
.tally .icon { width: 1em; height: 1em; stroke-width: 3.5; }
.track { display: block; width: 100%; height: 2.7em; margin-top: 4px; overflow: visible; background: linear-gradient(var(--line), var(--line)) 0 57% / 100% 2px no-repeat; }
.track rect { transform: translateX(-50%); transform-box: fill-box; }
.track .heard { fill: var(--good); }
.track .missed { fill: var(--bad); }
.unheard .heard { fill: var(--faint); opacity: 0.5; }
.axis { position: relative; height: 1.4em; color: var(--faint); font-size: 0.79em; white-space: nowrap; }
.axis span { position: absolute; transform: translateX(-50%); }
.axis .today { right: 0; transform: none; }

/* The buttons and the log */
.buttons { display: flex; flex-wrap: wrap; justify-content: space-between; padding: 0.3em calc(var(--space) - 12px); border-top: 1px solid var(--line); }
.buttons button { gap: 6px; padding: 0 12px; }
.log { display: grid; grid-template-columns: minmax(0, 1fr); padding: 0 var(--space) var(--space); }
.filter { display: flex; align-items: center; gap: 12px; min-height: 44px; color: var(--faint); cursor: pointer; }
.filter input { flex: none; width: 18px; min-height: 18px; margin: 0 1px; accent-color: var(--link); }
.empty { padding: 8px 0; color: var(--faint); text-align: center; }
.log > ul > li { border-top: 1px solid var(--line); list-style: none; }
.row { display: flex; align-items: center; gap: 12px; min-height: 44px; padding: 6px 0; }
.row .icon { color: var(--faint); }
.is-alert .row .icon { color: var(--bad); }
.is-test .icon { color: var(--good); }
.is-alert .name { font-weight: 500; }
.what { flex: 1; min-width: 0; }
.row time { flex: none; color: var(--faint); font-size: 0.86em; }
.tag { display: inline-block; padding: 0 6px; border: 1px solid var(--line); border-radius: 4px; color: var(--faint); font-size: 0.79em; }
.tag.missed, .tag.disobeyed { border-color: transparent; background: #b3261e; color: #fff; font-weight: 700; }
.log details p { padding: 0 0 8px 32px; color: var(--faint); font-size: 0.86em; overflow-wrap: anywhere; }
.responses { width: 100%; font-size: 0.86em; text-align: start; }
.responses li { display: flex; align-items: center; gap: 8px; padding: 2px 0; }
.responses .icon { width: 1.2em; height: 1.2em; stroke-width: 3; }
.responses .disobeyed { font-weight: 700; }
.log .responses { padding: 0 0 8px 32px; }
.log .obeyed .icon { color: var(--good); }
.log li.disobeyed, .recent .disobeyed { color: var(--bad); }
.alert .responses { max-width: 30em; font-size: 1em; }
.log form { display: flex; gap: 4px; margin-top: 8px; }
.log form input { flex: 1; }

dialog { width: min(29em, 100vw - 32px); padding: 24px; border: 1px solid var(--line); border-radius: 24px; background: var(--paper); color: var(--ink); }
dialog::backdrop { background: #0009; }
dialog form, dialog label { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; }
dialog label { gap: 4px; }
dialog h2 { font-size: 1.45em; font-weight: 500; }
dialog footer { display: flex; flex-wrap: wrap; justify-content: flex-end; gap: 8px; }
.primary { background: #1453b8; color: #fff; }

@container (max-width: 260px) {
  .banner { grid-template-columns: minmax(0, 1fr); }
  .alert footer { flex-direction: column; align-items: stretch; }
  .buttons .icon, .axis span:nth-child(odd) { display: none; }
  .problem summary, .row { flex-wrap: wrap; }
  .problem strong, .what { flex-basis: 70%; }
}
@media (prefers-reduced-motion: reduce) {
  .large .pulse .icon { animation: none; }
}
@media (forced-colors: active) {
  .alert, .banner.deaf, .banner.unprotected, .track, .bars { forced-color-adjust: none; }
}
`;
