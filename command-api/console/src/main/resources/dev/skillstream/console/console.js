// What every page has: local times, search as you type, and the list that completes a name.

for (const time of document.querySelectorAll("time")) {
  time.textContent = localTime(time.dateTime);
}

document.addEventListener("submit", (event) => {
  if (event.target.dataset.confirm && !confirm(event.target.dataset.confirm)) event.preventDefault();
});

// Enter would press the form's first button, which saves.
document.addEventListener("keydown", (event) => {
  const propose = event.target.name === "title" && event.target.form.querySelector("button[name=propose]");
  if (propose && event.key === "Enter" && !event.isComposing) {
    event.preventDefault();
    propose.click();
  }
});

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
  if (!response.ok) throw new Error(`${response.status}`);
  return response;
}

/** Offers skills and files under a field. Returns a function to call with the text to complete, or null. */
export function completion(field, scope, choose) {
  const list = Object.assign(document.createElement("div"), { className: "popup", hidden: true, id: `${field.id}-choices` });
  list.setAttribute("role", "listbox");
  field.after(list);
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
  const ask = latest(async (q) => (q === null ? null : (await fetchOk(`/editor/completions?${new URLSearchParams({ ...scope, q })}`)).json()), show);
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
    if (event.key === "/" && !event.target.closest("input, textarea, select")) {
      event.preventDefault();
      search.focus();
    }
  });
}

const target = document.getElementById("link-target");
if (target) {
  const complete = completion(target, {}, (item) => {
    target.value = item.name;
    target.form.targetId.value = item.id;
  });
  target.addEventListener("input", () => {
    target.form.targetId.value = "";
    complete(target.value);
  });
}
