// Keeps what an editor holds in this browser, for one user, until it is saved, discarded or a week old.

const PREFIX = "skillstream draft ";
const LIFE = 7 * 24 * 60 * 60 * 1000;
const EDITED = ["name", "slug", "description", "path", "text"];

/**
 * Each open editor keeps a draft under a key of its own, so tabs do not write over each other. This takes over the one that this tab
 * had last, or else the newest of the same text. If that one's editor is still open, it keeps its draft again when it is left.
 */
function takeOver(subject) {
  try {
    const drafts = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)).map((key) => ({ key, ...JSON.parse(localStorage.getItem(key)) }));
    const oldest = Date.now() - LIFE;
    drafts.filter(({ time }) => time < oldest).forEach(({ key }) => localStorage.removeItem(key));
    const fitting = drafts.filter(({ key, time }) => time >= oldest && key.startsWith(`${subject} `)).sort((one, other) => other.time - one.time);
    const draft = fitting.find(({ key }) => key === sessionStorage.getItem(subject)) ?? fitting[0];
    if (draft) localStorage.removeItem(draft.key);
    return draft?.fields;
  } catch {
    return undefined;
  }
}

/** Puts a kept draft back into the form. Returns a function to call after each change. */
export function keepDraft(form) {
  const fields = form.elements;
  const subject = PREFIX + JSON.stringify([document.body.dataset.user, fields.vault.value, fields.skillId.value, fields.isFile.value, fields.resourceId.value]);
  const key = `${subject} ${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  const edited = EDITED.filter((name) => fields[name]);
  const opened = Object.fromEntries(edited.map((name) => [name, fields[name].value]));
  const differs = (values) => edited.some((name) => values[name] !== opened[name]);
  // With the version that it began from, a draft merges with whatever was saved since.
  const values = () => Object.fromEntries([...edited, "version", "names"].map((name) => [name, fields[name].value]));
  let unkept = false;
  let ended = false;

  const draft = takeOver(subject);
  if (draft && differs(draft)) {
    Object.entries(draft).forEach(([name, value]) => (fields[name].value = value));
    document.getElementById("restored").hidden = false;
  }
  keep();

  function keep() {
    const wanted = !ended && differs(values());
    try {
      if (wanted) localStorage.setItem(key, JSON.stringify({ time: Date.now(), fields: values() }));
      else localStorage.removeItem(key);
      sessionStorage.setItem(subject, key);
      unkept = false;
    } catch {
      unkept = wanted;
    }
  }
  function end() {
    ended = true;
    keep();
  }

  form.addEventListener("input", keep);
  form.addEventListener("submit", keep);
  form.addEventListener("done", end);
  document.querySelector("#restored button").addEventListener("click", () => {
    end();
    location.reload();
  });
  document.getElementById("cancel").addEventListener("click", (event) => {
    if (!differs(values()) || confirm("Discard your changes?")) end();
    else event.preventDefault();
  });
  window.addEventListener("pagehide", keep);
  window.addEventListener("pageshow", () => (ended = false));
  window.addEventListener("beforeunload", (event) => unkept && event.preventDefault());
  return keep;
}
