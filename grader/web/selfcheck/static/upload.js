// Checks a workbook as soon as it is chosen or dropped, and shows the answer without leaving the page.
// Another script supplies `answerTo(file, experiment, isSure)`, which gives HTML or fails with a message.
"use strict";

const form = document.getElementById("upload");
const chooser = document.getElementById("file");
const progress = document.getElementById("progress");
const answer = document.getElementById("answer");
let lastFile;
let latest = 0;

async function check(file, isSure = false) {
  const turn = ++latest;
  show("");
  progress.textContent = `Checking ${file.name}…`;
  try {
    const copy = await copyOf(file);
    const html = await answerTo(copy, form.elements.experiment.value, isSure);
    if (turn !== latest) return;
    lastFile = copy;
    chooser.value = ""; // Or choosing the same file again, once it is mended, would count as no change.
    progress.textContent = "";
    show(html);
    location.hash = "answer";
    answer.focus({ preventScroll: true });
    scrollTo(0, 0);
  } catch (error) {
    if (turn === latest) progress.textContent = error.message;
  }
}

// A browser will not read a file again once it has changed on disk.
async function copyOf(file) {
  if (file.size > Number(form.dataset.limit)) {
    throw new Error(`${file.name} is too large. Take any photographs out of a copy, and check that.`);
  }
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} could not be opened. Save and close it, and then choose it again.`);
  });
  return new File([bytes], file.name);
}

function show(html) {
  answer.innerHTML = html;
  answer.hidden = !html;
}

// Back puts the answer away, and Forward brings it out again.
addEventListener("hashchange", () => {
  answer.hidden = !answer.innerHTML || ["", "#experiments"].includes(location.hash);
  if (location.hash === "#experiments") document.getElementById("experiments").scrollIntoView();
});

chooser.addEventListener("change", () => chooser.files.length && check(chooser.files[0]));

form.addEventListener("submit", (event) => {
  event.preventDefault();
  check(chooser.files[0]);
});

answer.addEventListener("click", (event) => {
  if (event.target.name !== "sure" || !lastFile) return;
  event.preventDefault();
  form.elements.experiment.value = event.target.value;
  check(lastFile, true);
});

// The whole window takes the drop, since a near miss would have the browser open the file instead.
addEventListener("dragover", (event) => {
  event.preventDefault();
  form.classList.add("over");
});
addEventListener("dragleave", () => form.classList.remove("over"));
addEventListener("drop", (event) => {
  event.preventDefault();
  form.classList.remove("over");
  const { files } = event.dataTransfer;
  if (files.length === 1) {
    chooser.files = files;
    check(files[0]);
  } else {
    progress.textContent = "Drop one workbook at a time.";
    progress.scrollIntoView({ block: "nearest" });
  }
});
