// Saves each change as it is made. Without this, every form still works by its button.
"use strict";

const PAUSE_BEFORE_SAVING = 800; // ms without typing in a comment
const forms = () => [...document.querySelectorAll("form.edit")];
const valueOf = (box) => (box.type === "checkbox" && !box.checked ? "" : box.value);
let saving = Promise.resolve(); // Saves go one at a time, so that each starts from what the last one left.
let pause;

// Each field, with the hidden one that holds what the server last had for it.
function fields(form) {
  return [...form.querySelectorAll("[name^=was-]")].map((was) => ({ was, box: form.elements[was.name.slice(4)] }));
}

const changed = (form) => fields(form).filter(({ was, box }) => valueOf(box) !== was.value);
const unsaved = () => forms().filter((form) => changed(form).length);

function show(box, value) {
  if (box.type === "checkbox") box.checked = Boolean(value);
  else box.value = value;
}

// `look` is "failed", "unsaved" or nothing.
function tell(form, text, look = "") {
  const state = form.querySelector(".state");
  state.textContent = text;
  state.className = `state small ${look}`;
}

// Takes the scores from a fresh page, and any field that is not being changed here.
function follow(page) {
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    if (fresh && fresh.innerHTML !== part.innerHTML) part.replaceChildren(...fresh.childNodes);
  }
  for (const form of forms()) {
    for (const { was, box } of fields(form)) {
      const now = page.getElementById(form.id)?.elements[was.name]?.value;
      if (now === undefined || valueOf(box) !== was.value || box === document.activeElement) continue;
      if (now !== was.value) tell(form, "");
      was.value = now;
      show(box, now);
    }
  }
}

async function send(form) {
  const sent = changed(form).map(({ was, box }) => ({ was, value: valueOf(box) }));
  const conflict = form.querySelector(".conflict");
  if (!sent.length || !conflict.hidden) return;
  tell(form, "Saving…");
  const answer = await fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)) });
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  const trouble = (page.querySelector("#trouble, #advice") ?? (answer.ok ? null : page.body))?.textContent;
  const saved = answer.ok || answer.status === 409; // In a clash, the fields that do not clash are saved.
  for (const { was, value } of saved ? sent : []) {
    const now = page.getElementById(form.id)?.elements[was.name]?.value ?? "";
    const clashes = !answer.ok && !same(was, now, value);
    was.value = clashes ? now : value;
    was.toggleAttribute("data-clashes", clashes);
  }
  if (answer.status === 409) conflict.hidden = false; // Nothing more is sent until the TA has chosen.
  if (saved) follow(page);
  if (!answer.ok) tell(form, `Not saved. ${trouble}`, "failed");
  else if (changed(form).length) tell(form, "Not saved yet.", "unsaved");
  else tell(form, trouble ?? "Saved.", trouble ? "failed" : "");
}

// Whether the server's spelling of a field is what was typed: it writes 2,50 as 2.5, and trims a comment.
function same(was, kept, typed) {
  if (was.name !== "was-points" || !kept || !typed.trim()) return kept === typed.trim();
  return Number(kept) === Number(typed.replace(",", "."));
}

function save(form) {
  const offline = () => tell(form, "Not saved. The review is not running: start it again, and copy this over.", "failed");
  return (saving = saving.then(() => send(form)).catch(offline));
}

const saveAll = () => Promise.all([saving, ...unsaved().map(save)]);

addEventListener("change", ({ target }) => target.form?.matches(".edit") && save(target.form));

addEventListener("input", ({ target }) => {
  const { form } = target;
  if (!form?.matches(".edit")) return;
  if (form.querySelector(".conflict").hidden) tell(form, changed(form).length ? "Not saved yet." : "", "unsaved");
  if (!target.matches("textarea")) return;
  clearTimeout(pause);
  pause = setTimeout(saveAll, PAUSE_BEFORE_SAVING);
});

addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.matches(".edit")) return;
  if (event.submitter?.name === "then" && !changed(form).length) return;
  event.preventDefault();
  await save(form);
  if (event.submitter?.name === "then" && !changed(form).length) setTimeout(() => event.submitter.click());
});

addEventListener("click", async (event) => {
  const link = event.target.closest("a[href^='/']:not([download])");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey || !unsaved().length) return;
  event.preventDefault();
  await saveAll();
  location.href = link.href;
});

addEventListener("click", ({ target }) => {
  const { form, dataset } = target;
  if (!dataset.keep) return;
  for (const { was, box } of fields(form)) {
    if (dataset.keep === "theirs" && was.hasAttribute("data-clashes")) show(box, was.value);
    was.removeAttribute("data-clashes");
  }
  form.querySelector(".conflict").hidden = true;
  fields(form)[0].box.focus();
  tell(form, "");
  save(form);
});

// The TA may be coming back from another tab, or from editing overrides.csv.
addEventListener("focus", () => {
  const address = document.getElementById("marks")?.dataset.address;
  const refresh = async () => follow(new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html"));
  if (address) saving = saving.then(refresh).catch(() => {});
});

addEventListener("beforeunload", (event) => unsaved().length && event.preventDefault());
