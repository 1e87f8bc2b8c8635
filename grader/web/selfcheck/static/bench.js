// Checks the bench form as it is filled in, and keeps it through a reload. The form also works without this.
"use strict";

const draftKey = `bench 1 ${location.pathname}`;
const form = () => document.getElementById("bench");
const typed = () => new URLSearchParams(new FormData(form()));
let latest = 0;

async function checked(fields) {
  fields.set("action", "check");
  const answer = await fetch(location.pathname, { method: "POST", body: fields });
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  if (!page.getElementById("bench")) throw new Error(answer.statusText);
  return page;
}

async function check() {
  const turn = ++latest;
  const page = await checked(typed()).catch(() => null);
  if (turn !== latest) return;
  if (!page) {
    document.getElementById("summary").textContent = "No connection. Keep typing, and check later.";
    return;
  }
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    if (fresh && fresh.innerHTML !== part.innerHTML) part.replaceChildren(...fresh.childNodes);
  }
  for (const box of document.querySelectorAll("[aria-invalid]")) {
    box.setAttribute("aria-invalid", page.getElementById(box.id).getAttribute("aria-invalid"));
  }
}

// Storage may be turned off, which costs only the draft.
function drafts(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

const keep = () => drafts((storage) => storage.setItem(draftKey, typed()));

async function restore(draft) {
  // The server draws the form again, since the draft may have more trials than a blank one.
  form().inert = true;
  const page = await checked(new URLSearchParams(draft)).catch(() => null);
  if (page) return form().replaceWith(page.getElementById("bench"));
  document.getElementById("summary").textContent = "Your readings are kept in this tab. Reload to see them.";
}

addEventListener("input", keep);
addEventListener("change", check);

// Enter goes on to the next box, past any time that is already filled in. Typing then replaces what is there.
addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("#bench input")) return;
  event.preventDefault();
  const boxes = [...form().querySelectorAll("input:not([type=hidden]), select")];
  const next = boxes.slice(boxes.indexOf(event.target) + 1).find((box) => !("time" in box.dataset && box.value));
  (next ?? form().querySelector(".standing button")).focus();
  next?.select?.();
});

addEventListener("submit", (event) => {
  if (event.submitter?.value !== "check") return;
  event.preventDefault();
  check().then(() => document.getElementById("advice").scrollIntoView());
});

addEventListener("click", (event) => {
  if (event.target.id !== "afresh") return;
  if (confirm("Clear everything that you have typed?")) drafts((storage) => storage.removeItem(draftKey));
  else event.preventDefault();
});

const draft = drafts((storage) => storage.getItem(draftKey));
// A reload posts what the form held when a button was last pressed, and the draft is newer than that.
const isReturning = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
if (draft && (isReturning || "blank" in form().dataset)) restore(draft);
else if (!("blank" in form().dataset)) keep();
history.replaceState(null, ""); // Most browsers then reload without asking to send the form again.
