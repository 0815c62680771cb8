// Stepping through a trace.

/** @typedef {{rule: string, listing: number, at: number | null, stack: string[] | null, state: string[]}} Step */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {{listings: string[][], steps: Step[]}} */
const { listings, steps } = JSON.parse(byId("trace").textContent ?? "");
const slider = /** @type {HTMLInputElement} */ (byId("step"));

/**
 * @param {string} id
 * @param {string[]} lines
 * @param {(line: string, position: number) => boolean} isMarked
 */
function fill(id, lines, isMarked) {
  const items = document.createDocumentFragment();
  lines.forEach((line, position) => {
    const item = items.appendChild(document.createElement("li"));
    item.textContent = line;
    item.classList.toggle("current", isMarked(line, position));
  });
  const list = byId(id);
  list.replaceChildren(items);
  const marked = list.querySelector(".current");
  if (marked instanceof HTMLElement) list.scrollTop = marked.offsetTop - list.clientHeight / 2;
}

/** @param {number} wanted */
function show(wanted) {
  const number = Math.max(0, Math.min(wanted, steps.length - 1));
  const [step, before] = [steps[number], steps[Math.max(0, number - 1)]];
  slider.value = String(number);
  byId("status").textContent = `Step ${number} of ${steps.length - 1}${step.rule && `, by ${step.rule}`}`;
  fill("code", listings[step.listing], (_, position) => position === step.at);
  fill("stack", step.stack ?? [], (line, position) => before.stack?.at(position - (step.stack ?? []).length) !== line);
  fill("state", step.state, (line) => !before.state.includes(line));
}

/** @type {Record<string, number>} */
const MOVES = { ArrowRight: 1, ArrowLeft: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity };

document.addEventListener("keydown", (event) => {
  if (event.key in MOVES && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    show(slider.valueAsNumber + MOVES[event.key]);
  }
});
byId("next").addEventListener("click", () => show(slider.valueAsNumber + 1));
byId("back").addEventListener("click", () => show(slider.valueAsNumber - 1));
slider.addEventListener("input", () => show(slider.valueAsNumber));
show(0);
