// Getting about: keys, and a sheet that follows the step being marked. The links work without this.
"use strict";

function pick(cell) {
  document.querySelector(".picked")?.classList.remove("picked");
  cell.classList.add("picked");
}

// Only where the sheets are beside the marks. On a phone it would take the page away from the TA.
function bringIntoView(step) {
  const sheets = document.getElementById("sheets");
  const link = step?.querySelector(".written [data-verdict=wrong] a") ?? step?.querySelector(".written a");
  const cell = link && document.getElementById(link.hash.slice(1));
  if (!cell || getComputedStyle(sheets).position !== "sticky") return;
  if (cell.closest(".page")) return void (sheets.scrollTop += cell.getBoundingClientRect().top - sheets.getBoundingClientRect().top);
  pick(cell);
  const [at, pane] = [cell, sheets].map((each) => each.getBoundingClientRect());
  if (at.top < pane.top || at.bottom > pane.bottom) sheets.scrollTop += at.top - pane.top - pane.height / 2;
  if (at.left < pane.left || at.right > pane.right - 30) cell.closest(".scroll").scrollLeft += at.right - pane.right + 120;
}

addEventListener("focusin", ({ target }) => bringIntoView(target.closest(".step-mark")));
addEventListener("load", () => bringIntoView(document.querySelector(".step-mark.wrong")));

// A click on a cell fills in the forms that say what it holds.
addEventListener("click", ({ target }) => {
  const cell = target.closest("[data-cell]");
  if (!cell) return;
  pick(cell);
  for (const choice of document.querySelectorAll("#pointing select[name=sheet]")) {
    choice.value = cell.closest("table").dataset.sheet;
  }
  document.querySelector("#point-column [name=cell]").value = cell.dataset.cell;
});

addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (key === "Escape") return document.getElementById("marks")?.focus({ preventScroll: true });
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (target.matches("input:not([type=checkbox]), textarea, select")) return;
  const boxes = [...document.querySelectorAll(".marks [name=points]")];
  const place = {
    m: boxes.find((box) => !box.closest("details:not([open])")),
    s: document.getElementById("sheets"),
  }[key];
  const control = [...document.querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
  if (place || control) event.preventDefault();
  place?.focus();
  control?.click();
});
