// Saves a form as soon as a box is changed, and shows what the server says of it. Forms also work without this.
"use strict";

document.documentElement.classList.add("scripted");

let saves = Promise.resolve();
let unsaved = 0;

async function saveForm(form) {
  const state = document.getElementById("state");
  state.textContent = "Saving…";
  try {
    const answer = await fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)) });
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    if (!page.getElementById("state")) throw new Error(page.getElementById("advice")?.textContent);
    for (const part of document.querySelectorAll("[data-live]")) {
      const fresh = page.getElementById(part.id);
      if (fresh && fresh.innerHTML !== part.innerHTML) part.replaceChildren(...fresh.childNodes);
    }
    for (const box of form.querySelectorAll("[aria-invalid]")) {
      box.setAttribute("aria-invalid", page.getElementById(box.id)?.getAttribute("aria-invalid"));
    }
    return answer.ok;
  } catch (error) {
    state.textContent = `Not saved. ${error instanceof TypeError ? "Is grader start still running?" : error.message}`;
    return false;
  }
}

// One at a time, so that a later change is never overtaken by an earlier one.
function queueSave(form) {
  unsaved++;
  saves = saves.then(() => saveForm(form)).finally(() => unsaved--);
}

addEventListener("change", ({ target }) => target.form?.matches("[data-saves]") && queueSave(target.form));

addEventListener("submit", (event) => {
  if (!event.target.matches("[data-saves]")) return;
  event.preventDefault();
  queueSave(event.target);
});

addEventListener("click", (event) => {
  if (event.target.matches("[data-untick]")) {
    for (const box of event.target.form.querySelectorAll("[type=checkbox]")) box.checked = false;
    document.getElementById("state").textContent = "Now tick those that your students do.";
  }
  const link = event.target.closest("a[href]");
  if (!link || !unsaved) return;
  event.preventDefault(); // Stay if the last change has a mistake to show.
  saves.then((isSaved) => isSaved && location.assign(link.href));
});

addEventListener("beforeunload", (event) => {
  const box = document.activeElement;
  if (box.form?.matches("[data-saves]")) box.blur();
  if (unsaved) event.preventDefault();
});
