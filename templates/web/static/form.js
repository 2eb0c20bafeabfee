// Conveniences only: every page works without this file.
"use strict";

const all = (selector) => [...document.querySelectorAll(selector)];
const POLL_MS = 500;

function rememberTheTitlePage() {
  for (const field of all("[data-remembered] :is(input, textarea):not([type])")) {
    const key = `title.${field.name}`;
    field.value ||= localStorage.getItem(key) ?? "";
    field.addEventListener("input", () => localStorage.setItem(key, field.value));
  }
}

function fillAtOnce() {
  const fill = document.getElementById("fill");
  if (!fill) return;
  const file = document.getElementById("field-file");
  file.addEventListener("change", () => file.files.length && fill.click());
  document.getElementById("field-variant").addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    fill.click();
  });
  // A file may be dropped anywhere, and not only on its field.
  const isLooseFile = (event) => event.dataTransfer.types.includes("Files") && event.target.type !== "file";
  document.addEventListener("dragover", (event) => isLooseFile(event) && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!isLooseFile(event)) return;
    event.preventDefault();
    file.files = event.dataTransfer.files;
    fill.click();
  });
}

// Values that were typed over are no longer those of their source.
function forgetTheSource() {
  const source = document.getElementById("field-source");
  if (source) document.querySelector("[data-values]").addEventListener("input", () => (source.value = ""));
}

function showTheLinkAsTheAddress() {
  const link = document.querySelector("[data-address]");
  if (link) history.replaceState(null, "", link.href);
}

function jumpToLines() {
  const editor = document.getElementById("field-text");
  for (const link of all("[data-line]")) {
    link.addEventListener("click", (event) => {
      const lines = editor.value.split("\n");
      const number = Number(link.dataset.line) - 1;
      const start = lines.slice(0, number).reduce((length, line) => length + line.length + 1, 0);
      event.preventDefault();
      editor.focus();
      editor.setSelectionRange(start, start + (lines[number] ?? "").length);
      editor.scrollTop = (editor.scrollHeight * (number - 3)) / lines.length;
    });
  }
}

function progressWords({ done, asked, ended, messages }) {
  if (asked === undefined) return "Читаем таблицу…";
  const count = `Готово отчётов: ${done} из ${asked}.`;
  return ended && messages ? `${count} Прочтите файл «сообщения.txt» в архиве.` : count;
}

function followTheBatch() {
  const form = document.getElementById("batch");
  if (!form) return;
  const ticket = form.appendChild(Object.assign(document.createElement("input"), { type: "hidden", name: "ticket" }));
  const [line, bar, words] = [".progress", "progress", ".progress span"].map((each) => form.querySelector(each));
  const button = form.querySelector("button");

  async function poll() {
    const state = await fetch(`/progress/${ticket.value}`).then((reply) => reply.json(), () => ({ ended: 1 }));
    if (state.asked) Object.assign(bar, { max: state.asked, value: state.done });
    words.textContent = state.ended && !state.asked ? "Сервер не отвечает." : progressWords(state);
    button.disabled = Boolean(state.asked && !state.ended);
    if (!state.ended) setTimeout(poll, POLL_MS);
  }

  form.addEventListener("submit", () => {
    ticket.value = crypto.getRandomValues(new Uint32Array(4)).join("-");
    bar.removeAttribute("value");
    words.textContent = progressWords({});
    line.hidden = false;
    setTimeout(poll, POLL_MS);
  });
}

// What scrolls sideways must be within the keyboard's reach.
function reachWhatScrolls() {
  for (const box of all(".paper .scroll, .paper .equation > div")) {
    if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
  }
}

fillAtOnce();
forgetTheSource();
showTheLinkAsTheAddress();
jumpToLines();
followTheBatch();
addEventListener("load", () => document.fonts.ready.then(reachWhatScrolls));
try {
  rememberTheTitlePage();
} catch {
  // A browser may forbid storage, and then nothing is remembered.
}
