// Gets upload.js its answers from the server, by the same request that the form makes without scripts.
"use strict";

async function answerTo(file, experiment, isSure) {
  const body = new FormData();
  body.set("file", file);
  body.set(isSure ? "sure" : "experiment", experiment);
  const text = await fetch(document.getElementById("upload").action, { method: "POST", body })
    .then((response) => response.text())
    .catch(() => "");
  const page = new DOMParser().parseFromString(text, "text/html");
  const found = page.getElementById("answer");
  if (found) return found.innerHTML;
  throw new Error(page.getElementById("advice")?.textContent ?? "No connection. Press Check to try again.");
}
