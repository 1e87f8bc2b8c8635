// Checks a workbook as soon as it is chosen or dropped. Without this, the Check button does the same.
"use strict";

const form = document.getElementById("upload");
const chooser = document.getElementById("file");
const progress = document.getElementById("progress");

chooser.addEventListener("change", () => chooser.files.length && form.requestSubmit());

form.addEventListener("submit", (event) => {
  const [file] = chooser.files;
  if (file.size > Number(form.dataset.limit)) {
    event.preventDefault();
    progress.textContent = `${file.name} is too large. Take any photographs out of a copy, and check that.`;
  } else {
    progress.textContent = `Checking ${file.name}…`;
  }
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
    form.requestSubmit();
  } else {
    progress.textContent = "Drop one workbook at a time.";
  }
});

addEventListener("pageshow", () => (progress.textContent = ""));
