// Gets upload.js its answers from the grader that is packed into this page, which runs in worker.js.
"use strict";

const readiness = document.getElementById("readiness");
const SECONDS_TO_START = 300;

// Gives the worker's reply. A worker that fails or is too slow is ended.
function ask(worker, message, limit) {
  let timer;
  return new Promise((resolve, reject) => {
    timer = setTimeout(() => reject(new Error(`it took more than ${limit} seconds`)), limit * 1000);
    worker.onmessage = ({ data }) => (data.error ? reject(new Error(data.error)) : resolve(data.html));
    worker.onerror = (event) => reject(new Error(event.message ?? "the browser would not run it"));
    worker.postMessage(message);
  })
    .catch((error) => {
      worker.terminate();
      throw error;
    })
    .finally(() => clearTimeout(timer));
}

function say(state, words) {
  readiness.dataset.state = state;
  readiness.lastElementChild.textContent = words;
}

// Gives a worker that is ready, or nothing if there can be none.
async function start() {
  try {
    const source = document.getElementById("worker");
    if (!source) throw new Error("the page was only partly downloaded");
    // Chromium will not start a module from a blob in a page that was opened from disk.
    const worker = new Worker(`data:text/javascript;base64,${source.textContent}`, { type: "module" });
    const parts = [...document.querySelectorAll("[data-part]")].map((part) => [part.dataset.part, part.textContent]);
    await ask(worker, Object.fromEntries(parts), SECONDS_TO_START);
    say("ready", "Ready.");
    return worker;
  } catch (error) {
    const remedy = "Download this page, and open the file in an up-to-date browser.";
    say("failed", `The checker could not start: ${error.message}. ${remedy}`);
  }
}

// The worker, once it is free for another file. The packed files come after this script.
let free = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve)).then(start);

function answerTo(file, experiment, isSure) {
  const before = free;
  const answered = before.then(async (worker) => {
    if (!worker) throw new Error(`${file.name} was not checked.`);
    const message = { bytes: await file.arrayBuffer(), name: file.name, experiment, isSure };
    return ask(worker, message, Number(readiness.dataset.seconds)).catch((error) => {
      const remedy = "Copy the tables into a new workbook, and check that.";
      throw new Error(`${file.name} could not be checked: ${error.message}. ${remedy}`);
    });
  });
  free = answered.then(() => before, startAgain);
  return answered;
}

function startAgain() {
  say("starting", "Starting the checker again…");
  return start();
}
