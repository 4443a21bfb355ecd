// The editor shows a mention as [[@name]]. A hidden field says which id a picked name stands for,
// and the server looks up the others.
import { fetchOk, latest } from "./console.js";
import { keepDraft } from "./drafts.js";

const byId = (id) => document.getElementById(id);
const form = byId("editor");
const { text, names, skillId, vault, path } = form.elements;
const preview = byId("preview");
const OPENED = /(?<!\\)\[\[@?([^[\]\n]{0,80})$/;
const MODES = { py: "python", sh: "shell", bash: "shell", js: "javascript", mjs: "javascript", ts: "text/typescript", json: "application/json", yaml: "yaml", yml: "yaml" };
const MARKDOWN = { name: "markdown", fencedCodeBlockHighlighting: false, strikethrough: true, xml: false };
const MENTIONS = {
  token(stream) {
    if (stream.match(/^\\\[?/)) return null;
    if (stream.match(/^\[\[@[^[\]`]+]]/)) return "mention";
    stream.next();
    stream.eatWhile(/[^[\\]/);
    return null;
  },
};

const keep = keepDraft(form);
const editor = CodeMirror.fromTextArea(text, {
  lineNumbers: true,
  lineWrapping: true,
  screenReaderLabel: "Text",
  // Tab moves on, as in any other field.
  extraKeys: { Tab: false, "Shift-Tab": false, "Ctrl-Enter": save, "Cmd-Enter": save },
});
Object.assign(editor.getScrollerElement(), { tabIndex: 0, role: "group", ariaLabel: "Scroll the text" });

function save() {
  form.requestSubmit(form.querySelector("button.primary"));
}

const extension = () => (path ? path.value.trim().toLowerCase().split(".").at(-1) : "md");
const hasMentions = () => ["md", "mdx", "txt"].includes(extension());

function chooseMode() {
  editor.setOption("mode", !hasMentions() ? (MODES[extension()] ?? null) : path ? { name: "yaml-frontmatter", base: MARKDOWN } : MARKDOWN);
  editor.removeOverlay(MENTIONS);
  if (hasMentions()) editor.addOverlay(MENTIONS);
  byId("hint").hidden = byId("previewed").hidden = !hasMentions();
  byId("panes").classList.toggle("halves", hasMentions());
  editor.refresh();
}

/** What has been typed after [[ at the caret, unless that is in code. */
function opened() {
  const caret = editor.getCursor();
  const match = hasMentions() && OPENED.exec(editor.getLine(caret.line).slice(Math.max(0, caret.ch - 90), caret.ch));
  if (!match || editor.getModeAt(caret).name !== "markdown" || editor.getTokenAt(caret, true).type?.includes("comment")) return null;
  return { query: match[1], from: { line: caret.line, ch: caret.ch - match[0].length }, to: caret };
}

function pick(item) {
  const { from, to } = opened();
  const tokens = new Map(Object.entries(JSON.parse(names.value)));
  let name = item.name;
  for (let n = 2; tokens.has(name) ? tokens.get(name) !== item.token : text.value.includes(`[[@${name}]]`); n++) {
    name = `${item.name} (${n})`;
  }
  names.value = JSON.stringify(Object.fromEntries(tokens.set(name, item.token)));
  const closed = editor.getLine(to.line).startsWith("]]", to.ch);
  editor.replaceRange(`[[@${name}]]`, from, { line: to.line, ch: to.ch + (closed ? 2 : 0) }, "complete");
}

async function choices() {
  const place = opened();
  if (!place) return null;
  const query = new URLSearchParams({ vault: vault.value, skill: skillId.value, q: place.query });
  const items = await fetchOk(`/editor/completions?${query}`).then((answer) => answer.json(), () => []);
  const list = items.map((item) => ({
    text: item.name,
    hint: () => opened() && pick(item),
    render: (row) => row.append(item.label, " ", Object.assign(document.createElement("span"), { className: "muted", textContent: item.subtitle })),
  }));
  const found = { list, from: place.from, to: place.to };
  CodeMirror.on(found, "select", (item, row) => row.parentNode.setAttribute("aria-label", "Skills and files"));
  return found;
}

let marks = [];
function markLines(findings) {
  editor.operation(() => {
    marks.forEach((mark) => mark.clear());
    marks = findings.filter(({ line }) => line <= editor.lineCount()).map(({ line, message }) =>
      editor.addLineWidget(line - 1, Object.assign(document.createElement("div"), { className: "finding", textContent: message })),
    );
  });
  const buttons = findings.slice(0, 12).map(({ line, message }) => {
    const button = Object.assign(document.createElement("button"), { type: "button", className: "small danger", textContent: `Line ${line}`, title: message });
    button.dataset.line = line;
    return button;
  });
  byId("findings").replaceChildren(...(buttons.length ? [`${findings.length} to look at:`, ...buttons] : []));
}

/** Scrolls the preview to the place between the two blocks that the editor's top lies between. */
function follow() {
  const { top, height, clientHeight } = editor.getScrollInfo();
  const offset = preview.getBoundingClientRect().top - preview.scrollTop;
  const first = editor.lineAtHeight(top, "local") + 1;
  const blocks = [...preview.querySelectorAll("[data-source-line]")];
  const point = (block) => [editor.heightAtLine(block.dataset.sourceLine - 1, "local"), block.getBoundingClientRect().top - offset];
  const above = top > 0 && blocks.findLast((block) => block.dataset.sourceLine <= first);
  const below = blocks.find((block) => block.dataset.sourceLine > first);
  const [from, start] = above ? point(above) : [0, 0];
  const [to, end] = below ? point(below) : [height, preview.scrollHeight];
  const atEnd = top > 0 && top + clientHeight >= height - 2;
  preview.scrollTop = atEnd ? preview.scrollHeight : start + ((top - from) / (to - from || 1)) * (end - start);
}

const refresh = latest(
  async () => (await fetchOk("/editor/preview", { method: "POST", body: new URLSearchParams(new FormData(form)) })).json(),
  (answer) => {
    preview.innerHTML = answer?.html ?? "<p class='muted'>The preview is not available just now.</p>";
    if (answer) markLines(answer.findings);
    follow();
  },
  200,
);

editor.on("changes", (same, changes) => {
  editor.save();
  keep();
  refresh();
  if (!editor.state.completionActive && changes.at(-1).origin !== "complete" && editor.hasFocus() && opened()) {
    editor.showHint({ hint: choices, completeSingle: false, closeCharacters: /[\]`]/ });
  }
});
editor.on("scroll", follow);
path?.addEventListener("input", () => {
  chooseMode();
  refresh();
});
// A link in the preview must not lead away from the text.
preview.addEventListener("click", ({ target }) => target.closest("a:not(.anchor)")?.setAttribute("target", "_blank"));

form.addEventListener("click", ({ target }) => {
  if (!target.dataset.line) return;
  const line = target.dataset.line - 1;
  editor.setSelection({ line, ch: 0 }, { line });
  editor.focus();
});
form.addEventListener("shown", ({ target }) => {
  const refused = [...target.querySelectorAll("[data-line]")];
  if (refused.length) markLines(refused.map((button) => ({ line: Number(button.dataset.line), message: button.parentNode.textContent.replace(/^\s*Line \d+:/, "") })));
});

chooseMode();
refresh();
