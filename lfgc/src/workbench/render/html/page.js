// Shows one figure of a section at a time. Without this script they stand one below the other.
function addStepper(section) {
  const figures = [...section.querySelectorAll("figure")];
  if (figures.length < 2) return;
  const nav = document.createElement("nav");
  const [previous, place, next] = ["button", "output", "button"].map((name) => document.createElement(name));
  let shown = 0;
  const step = (by) => {
    shown = (shown + by + figures.length) % figures.length;
    figures.forEach((figure, number) => (figure.hidden = number !== shown));
    place.textContent = `${shown + 1} of ${figures.length}`;
  };
  previous.textContent = "← previous";
  next.textContent = "next →";
  previous.onclick = () => step(-1);
  next.onclick = () => step(1);
  // A click anywhere in the section gives it the arrow keys.
  section.tabIndex = -1;
  section.style.outline = "none";
  section.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!by || event.altKey || event.metaKey) return;
    event.preventDefault();
    step(by);
  };
  nav.append(previous, place, next);
  figures[0].before(nav);
  step(0);
}

// Lights up an f-structure and all its nodes, whichever of them is pointed at.
function light(event) {
  document.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
  const target = event.target.closest("[data-f]");
  if (!target) return;
  const figure = target.closest("figure");
  const same = `[data-f="${target.dataset.f}"]`;
  figure.querySelectorAll(same).forEach((element) => element.classList.add("lit"));
  const [pane, home] = [".matrices", ".home" + same].map((selector) => figure.querySelector(selector));
  if (home && !pane.contains(target)) reveal(pane, home);
}

// Scrolls the pane alone: moving the page would take the node from under the pointer.
function reveal(pane, element) {
  const [outer, inner] = [pane, element].map((box) => box.getBoundingClientRect());
  const shift = (start, end) =>
    Math.min(inner[start] - outer[start], Math.max(0, inner[end] - outer[end]));
  pane.scrollBy(shift("left", "right"), shift("top", "bottom"));
}

document.querySelectorAll("section").forEach(addStepper);
document.addEventListener("pointerover", light);
const sentences = document.querySelectorAll("h2");
if (sentences.length === 1) document.title = sentences[0].textContent;
