// Keeps what an editor holds in this browser, for one user, until it is saved, discarded or a week old.

const PREFIX = "skillstream draft ";
const LIFE = 7 * 24 * 60 * 60 * 1000;
const EDITED = ["name", "slug", "description", "path", "text"];

function stored(key) {
  try {
    for (const one of Object.keys(localStorage).filter((name) => name.startsWith(PREFIX))) {
      if (JSON.parse(localStorage.getItem(one)).time < Date.now() - LIFE) localStorage.removeItem(one);
    }
    return JSON.parse(localStorage.getItem(key))?.fields;
  } catch {
    return undefined;
  }
}

/** Puts a kept draft back into the form. Returns a function to call after each change. */
export function keepDraft(form) {
  const fields = form.elements;
  const key = PREFIX + [document.body.dataset.user, fields.vault.value, fields.skillId.value, fields.isFile.value, fields.resourceId.value].join(" ");
  const edited = EDITED.filter((name) => fields[name]);
  const opened = Object.fromEntries(edited.map((name) => [name, fields[name].value]));
  const differs = (values) => edited.some((name) => values[name] !== opened[name]);
  // With the version that it began from, a draft merges with whatever was saved since.
  const values = () => Object.fromEntries([...edited, "version", "names"].map((name) => [name, fields[name].value]));
  let unkept = false;
  let ended = false;

  const draft = stored(key);
  let written = draft !== undefined;
  if (draft && differs(draft)) {
    Object.entries(draft).forEach(([name, value]) => (fields[name].value = value));
    document.getElementById("restored").hidden = false;
  } else {
    keep();
  }

  function keep() {
    const wanted = !ended && differs(values());
    try {
      // Another tab's draft of the same text is not this one's to remove.
      if (wanted) localStorage.setItem(key, JSON.stringify({ time: Date.now(), fields: values() }));
      else if (written) localStorage.removeItem(key);
      written = wanted;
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
  window.addEventListener("pageshow", () => (ended = false));
  window.addEventListener("beforeunload", (event) => unkept && event.preventDefault());
  return keep;
}
