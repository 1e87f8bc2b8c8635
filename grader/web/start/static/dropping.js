// Takes files as soon as they are chosen or dropped, and follows the progress of a week's grading.
"use strict";

const PIECE = 8_000_000; // The server takes 20 MB at a time, and a class's zip is often larger.

async function sendAll(form, files) {
  const state = form.querySelector("[role=status]");
  const stay = (event) => event.preventDefault();
  addEventListener("beforeunload", stay);
  try {
    for (const [place, [path, file]] of files.entries()) {
      const upload = crypto.randomUUID();
      for (let offset = 0; offset === 0 || offset < file.size; offset += PIECE) {
        const share = Math.round((100 * offset) / (file.size || 1));
        state.textContent = `Copying ${path} (${place + 1} of ${files.length}, ${share}%)…`;
        await sendPiece(form, { upload, path, offset }, file);
      }
    }
    removeEventListener("beforeunload", stay);
    location.reload();
  } catch (error) {
    removeEventListener("beforeunload", stay);
    state.textContent = error instanceof TypeError ? "A file could not be copied. Drop it in again." : error.message;
    state.className = "fault";
    form.reset();
  }
}

async function sendPiece(form, fields, file) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.set(name, value);
  if (fields.offset + PIECE < file.size) body.set("more", "yes");
  body.set("file", file.slice(fields.offset, fields.offset + PIECE), "piece");
  const answer = await fetch(form.action, { method: "POST", body });
  if (answer.ok) return;
  const page = new DOMParser().parseFromString(await answer.text(), "text/html");
  throw new Error((page.getElementById("advice") ?? page.body).textContent);
}

// Each file with its path, since a folder's name may be all that says whose the work is.
async function filesIn(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((...then) => entry.file(...then))]];
  const reader = entry.createReader();
  const files = [];
  for (let some; (some = await new Promise((...then) => reader.readEntries(...then))).length; ) {
    for (const each of some) files.push(...(await filesIn(each)));
  }
  return files;
}

function takeChosen(form) {
  if ("pieces" in form.dataset) return sendAll(form, [...form.elements.file.files].map((file) => [file.name, file]));
  form.querySelector("[role=status]").textContent = "Checking…";
  form.submit();
}

for (const form of document.querySelectorAll("form.drop")) {
  form.elements.file.addEventListener("change", () => form.elements.file.files.length && takeChosen(form));
  form.addEventListener("dragover", () => form.classList.add("over"));
  form.addEventListener("dragleave", () => form.classList.remove("over"));
  form.addEventListener("drop", async ({ dataTransfer }) => {
    form.classList.remove("over");
    const entries = [...dataTransfer.items].map((item) => item.webkitGetAsEntry());
    if (form.elements.file.multiple && entries.some((entry) => entry?.isDirectory)) {
      return sendAll(form, (await Promise.all(entries.filter(Boolean).map(filesIn))).flat());
    }
    form.elements.file.files = dataTransfer.files;
    if (dataTransfer.files.length) takeChosen(form);
  });
}

// A near miss would have the browser open the file instead.
for (const kind of ["dragover", "drop"]) addEventListener(kind, (event) => event.preventDefault());

async function follow(job) {
  const now = await fetch(job.dataset.progress).then((answer) => answer.json()).catch(() => null);
  if (now && !now.running) return location.reload();
  const [words, bar] = job.children;
  words.textContent = !now ? "Is grader start still running?" : now.total ? `${now.stage}: ${now.done} of ${now.total}` : `${now.stage}…`;
  if (now?.total) Object.assign(bar, { max: now.total, value: now.done });
  setTimeout(follow, 400, job);
}

document.querySelectorAll("[data-progress]").forEach(follow);
