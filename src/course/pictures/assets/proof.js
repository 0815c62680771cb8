// Folding, the rule on hover, and the arrows of back edges.

const SVG = "http://www.w3.org/2000/svg";
const tip = /** @type {HTMLElement} */ (document.getElementById("tip"));

/**
 * @param {Element} button the name of a step's rule
 * @param {boolean} folded
 */
function fold(button, folded) {
  button.setAttribute("aria-expanded", String(!folded));
  button.parentElement?.classList.toggle("folded", folded);
}

/**
 * Draws a curve from each back edge to its step, where the two are in one tree. Otherwise it is a link.
 * @param {Element} figure
 */
function drawBackEdges(figure) {
  figure.querySelector(".edges")?.remove();
  const origin = figure.getBoundingClientRect();
  const left = origin.left - figure.scrollLeft;
  let path = "";
  for (const edge of figure.querySelectorAll(".back")) {
    const step = figure.querySelector(edge.getAttribute("href") ?? "")?.closest(".step");
    const conclusion = step?.querySelector(":scope > .conclusion");
    if (!step || !conclusion || edge.getClientRects().length === 0) continue;
    const [from, to] = [edge.getBoundingClientRect(), conclusion.getBoundingClientRect()];
    const [start, end] = [from.top + from.height / 2 - origin.top, to.bottom - 6 - origin.top];
    const [side, target] = [step.getBoundingClientRect().right - left, to.right - left];
    path += `M ${from.right - left} ${start} H ${side} C ${side + 24} ${start} ${side + 24} ${end} ${side} ${end} H ${target}`;
    path += ` M ${target} ${end} l 5 -3 M ${target} ${end} l 5 3 `;
  }
  if (path) {
    const canvas = figure.appendChild(document.createElementNS(SVG, "svg"));
    canvas.setAttribute("class", "edges");
    canvas.setAttribute("height", "1");
    canvas.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", path);
  }
}

function redraw() {
  document.querySelectorAll("figure:has(.back)").forEach(drawBackEdges);
}

/**
 * Shows the definition of an abbreviation, or else the rule of a step.
 * @param {Event} event
 */
function explain(event) {
  const source = event.target instanceof Element ? event.target.closest("main .name, main .conclusion, main .rule") : null;
  const id = source?.getAttribute("href")?.slice(1) ?? source?.parentElement?.dataset.rule;
  const explanation = document.getElementById(id ?? "")?.cloneNode(true);
  tip.hidden = !explanation;
  if (!source || !(explanation instanceof Element)) return;
  explanation.removeAttribute("id");
  tip.replaceChildren(explanation);
  tip.style.left = "0";
  const { left, top, bottom } = source.getBoundingClientRect();
  const fitsBelow = bottom + tip.offsetHeight + 8 < innerHeight;
  tip.style.left = `${Math.max(0, Math.min(left, innerWidth - tip.offsetWidth - 16))}px`;
  tip.style.top = `${fitsBelow ? bottom + 8 : Math.max(0, top - tip.offsetHeight - 8)}px`;
}

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  if (target.matches(".rule[aria-expanded]")) {
    fold(target, target.getAttribute("aria-expanded") === "true");
  } else if (target.matches("#fold, #unfold")) {
    document.querySelectorAll(".rule[aria-expanded]").forEach((button) => fold(button, target.id === "fold"));
  }
  redraw();
});
document.addEventListener("mouseover", explain);
document.addEventListener("focusin", explain);
document.addEventListener("keydown", ({ key }) => (tip.hidden ||= key === "Escape"));
addEventListener("resize", redraw);
redraw();
