// What every page has: local times, the vault switcher, search as you type, and Copy buttons.
import "./forms.js";

export function localTime(iso, timeStyle = "short") {
  return new Date(iso).toLocaleString(undefined, { dateStyle: "medium", timeStyle });
}

/** Wraps a request so that it waits for a pause in typing, and a late answer never wins. */
export function latest(request, use, delay = 120) {
  let turn = 0;
  return async (...values) => {
    const mine = ++turn;
    await new Promise((resolve) => setTimeout(resolve, delay));
    if (mine !== turn) return;
    const answer = await request(...values).catch(() => null);
    if (mine === turn) use(answer);
  };
}

export async function fetchOk(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw Object.assign(new Error(`${response.status}`), { status: response.status });
  return response;
}

/** Offers skills and files under a field. Returns a function to call with the text to complete, or null. */
function completion(field, choose) {
  const list = Object.assign(document.createElement("div"), { className: "popup", hidden: true, id: `${field.id}-choices` });
  list.setAttribute("role", "listbox");
  field.after(list);
  list.setAttribute("aria-label", "Skills and files");
  field.setAttribute("role", "combobox");
  field.setAttribute("aria-expanded", false);
  field.setAttribute("aria-controls", list.id);
  let items = [];
  let active = 0;

  const highlight = () => {
    [...list.children].forEach((option, index) => option.setAttribute("aria-selected", index === active));
    field.setAttribute("aria-activedescendant", list.children[active]?.id ?? "");
    list.children[active]?.scrollIntoView({ block: "nearest" });
  };
  const show = (found) => {
    items = found ?? [];
    active = 0;
    list.replaceChildren(...items.map(option));
    list.hidden = items.length === 0;
    field.setAttribute("aria-expanded", !list.hidden);
    highlight();
  };
  const pick = (item) => {
    show(null);
    choose(item);
  };
  function option(item, index) {
    const row = Object.assign(document.createElement("div"), { className: "hit", id: `${list.id}-${index}` });
    row.setAttribute("role", "option");
    row.append(item.label, " ", Object.assign(document.createElement("span"), { className: "muted", textContent: item.subtitle }));
    row.addEventListener("mousedown", (event) => {
      event.preventDefault();
      pick(item);
    });
    return row;
  }

  field.addEventListener("blur", () => show(null));
  field.addEventListener("keydown", (event) => {
    if (list.hidden || event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) active = (active + step + items.length) % items.length;
    else if (event.key === "Enter" || event.key === "Tab") pick(items[active]);
    else if (event.key === "Escape") show(null);
    else return;
    event.preventDefault();
    highlight();
  });
  const ask = latest(async (q) => (q === null ? null : (await fetchOk(`/editor/completions?${new URLSearchParams({ q })}`)).json()), show);
  return (q) => {
    if (q === null) show(null);
    ask(q);
  };
}

const search = document.getElementById("search");
if (search) {
  const suggestions = document.getElementById("suggestions");
  const suggest = latest(
    async (q) => (q.trim() ? (await fetchOk(`/search/suggestions?${new URLSearchParams({ q })}`)).text() : ""),
    (html) => {
      suggestions.innerHTML = html ?? "";
      suggestions.hidden = !html;
    },
  );
  search.addEventListener("input", () => suggest(search.value));
  search.form.addEventListener("keydown", (event) => {
    const stops = [search, ...suggestions.querySelectorAll("a")];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops[(stops.indexOf(document.activeElement) + step + stops.length) % stops.length].focus();
    } else if (event.key === "Escape") {
      search.focus();
      suggestions.hidden = true;
    }
  });
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, (event) => (suggestions.hidden ||= !search.form.contains(event.target)));
  }
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && !event.target.closest("input, textarea, select, [contenteditable]")) {
      event.preventDefault();
      search.focus();
    }
  });
}

const switcher = document.getElementById("switcher");
switcher?.addEventListener("keydown", (event) => {
  const stops = [...switcher.querySelectorAll("summary, a")];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step && event.key !== "Escape") return;
  event.preventDefault();
  switcher.open = Boolean(step);
  stops[step ? (stops.indexOf(document.activeElement) + step + stops.length) % stops.length : 0].focus();
});
for (const type of ["click", "focusin"]) {
  document.addEventListener(type, (event) => switcher && (switcher.open &&= switcher.contains(event.target)));
}

document.addEventListener("click", async ({ target }) => {
  if (!target.matches("[data-copy]")) return;
  const field = target.previousElementSibling;
  field.select();
  // Only a secure origin has the clipboard.
  const copied = await navigator.clipboard?.writeText(field.value).then(() => true, () => false);
  target.textContent = copied || document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
});

/** The slug follows the name for as long as nobody has given it a value of its own. */
function suggestSlug(name) {
  const { slug } = name.form.elements;
  let suggested = "";
  name.addEventListener("input", () => {
    if (slug.defaultValue || (slug.value && slug.value !== suggested)) return;
    suggested = name.value.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/[^a-z0-9]+/g, "-").slice(0, 64).replace(/^-|-$/g, "");
    slug.value = suggested;
  });
}

function enhance(root) {
  root.querySelectorAll("time").forEach((time) => (time.textContent = localTime(time.dateTime)));
  root.querySelectorAll("[data-fills-slug]").forEach(suggestSlug);
  const target = root.querySelector("#link-target");
  if (!target) return;
  const complete = completion(target, (item) => {
    target.value = item.name;
    target.form.targetId.value = item.id;
  });
  target.addEventListener("input", () => {
    target.form.targetId.value = "";
    complete(target.value);
  });
}
enhance(document);
document.addEventListener("shown", (event) => enhance(event.target));
