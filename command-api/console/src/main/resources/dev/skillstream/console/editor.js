// The editor shows a mention as [[@name]]. A hidden field says which id each name stands for.
import { completion, fetchOk, latest } from "./console.js";

const form = document.getElementById("editor");
const { text, names, skillId } = form.elements;
const preview = document.getElementById("preview");
const OPENED = /\[\[@?([^[\]\n]{0,80})$/;

// Text may be copied over from the other author's version, with the names that it uses.
const tokens = new Map(
  [document.getElementById("theirs")?.dataset.names ?? "{}", names.value].flatMap((json) => Object.entries(JSON.parse(json))),
);
const saveNames = () => (names.value = JSON.stringify(Object.fromEntries(tokens)));
saveNames();

const opened = () => OPENED.exec(text.value.slice(Math.max(0, text.selectionStart - 90), text.selectionStart));

function nameFor(item) {
  let name = item.name;
  for (let n = 2; tokens.has(name) ? tokens.get(name) !== item.token : text.value.includes(`[[@${name}]]`); n++) {
    name = `${item.name} (${n})`;
  }
  tokens.set(name, item.token);
  saveNames();
  return name;
}

const complete = completion(text, { vault: form.dataset.vault, skill: skillId.value }, (item) => {
  const end = text.selectionStart;
  text.setRangeText(`[[@${nameFor(item)}]]`, end - (opened()?.[0].length ?? 0), end, "end");
  refresh();
});

const refresh = latest(
  async () => preview && (await fetchOk("/editor/preview", { method: "POST", body: new URLSearchParams(new FormData(form)) })).text(),
  (html) => {
    if (preview) preview.innerHTML = html ?? "<p class='muted'>The preview is not available just now.</p>";
  },
  200,
);
refresh();

let unsaved = document.querySelector(".alert") !== null;
form.addEventListener("input", () => (unsaved = true));
form.addEventListener("submit", () => (unsaved = false));
window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

text.addEventListener("input", () => {
  complete(opened()?.[1] ?? null);
  refresh();
});

for (const button of document.querySelectorAll("[data-line]")) {
  button.addEventListener("click", () => {
    const lines = text.value.split("\n").slice(0, Number(button.dataset.line));
    const end = lines.join("\n").length;
    text.setSelectionRange(end - lines.at(-1).length, end);
    text.focus();
  });
}
