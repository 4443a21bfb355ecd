// Sends every form without leaving its page, so a refusal or a lost connection costs no input.
// Forms.java is the server's half.

const HEADER = "Skillstream-Form";
const INPUTS = "input:not([type=hidden], [readonly]), textarea, select";
const LOST = "The server did not answer, so it is not known whether this was done. Your input is still here. Sending it again is safe.";

const element = (tag, className, ...children) => {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
};

function alertOf(text) {
  const alert = element("p", "alert", text);
  alert.setAttribute("role", "alert");
  return [alert];
}

/** Tells the other scripts of new markup. */
const announce = (root) => root.dispatchEvent(new Event("shown", { bubbles: true }));

/** The server remembers what a key came to, so only a retry may repeat one. */
function renewKey(form) {
  if (form.elements.key) form.elements.key.value = crypto.getRandomValues(new Uint32Array(5)).join("-");
}

/** A form that is only a button has no room, and is answered at the top of the page. */
function slotOf(form) {
  const home = form === null || form.matches(".inline, header *") ? null : form;
  const found = home ? home.querySelector(".answer") : document.querySelector("main > .answer");
  const slot = found ?? element("div", "answer");
  if (!found && home) home.append(slot);
  else if (!found) document.querySelector("main").prepend(slot);
  slot.tabIndex = -1;
  return slot;
}

function clearFields(form) {
  form.querySelectorAll(".field-error").forEach((error) => error.remove());
  form.querySelectorAll("[aria-invalid]").forEach((field) => field.removeAttribute("aria-invalid"));
}

/** Moves each problem to its field, and returns the first such field. */
function placeProblems(form, slot) {
  for (const problem of slot.querySelectorAll("[data-field]")) {
    const field = [...form.querySelectorAll(INPUTS)].find((one) => one.name === problem.dataset.field);
    if (!field?.closest("label")) continue;
    const list = problem.parentElement;
    problem.className = "field-error";
    problem.setAttribute("role", "alert");
    field.closest("label").append(problem);
    field.setAttribute("aria-invalid", "true");
    if (!list.childElementCount) list.remove();
  }
  return form.querySelector("[aria-invalid]");
}

function show(form, nodes, keep = false) {
  const slot = slotOf(form);
  slot.querySelectorAll(".passing").forEach((old) => old.remove());
  // A question that is still open, such as a zip's preview, outlasts a failure to answer it.
  if (keep) slot.prepend(element("div", "passing", ...nodes));
  else slot.replaceChildren(...nodes);
  const field = form && placeProblems(form, slot);
  announce(slot);
  (field ?? slot).focus({ preventScroll: true });
  (field ?? slot.firstElementChild)?.scrollIntoView({ block: "nearest" });
}

/** Shows the page as it is now, with what was typed into it. False if it is gone. */
async function refresh() {
  const response = await fetch(location.href).catch(() => null);
  if (!response || [401, 404].includes(response.status) || response.status >= 429) return false;
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("main");
  const main = document.querySelector("main");
  const nameOf = (field) => [field.form?.getAttribute("action"), field.form?.method, field.name, field.type === "checkbox" && field.value].join();
  const typed = new Map([...main.querySelectorAll(INPUTS)].map((field) => [nameOf(field), field]));
  main.replaceChildren(...fresh.childNodes);
  for (const field of main.querySelectorAll(INPUTS)) {
    const old = typed.get(nameOf(field));
    if (old) Object.assign(field, { value: old.value, checked: old.checked });
  }
  announce(main);
  return true;
}

/** Resolves to whether the page is being left. */
async function send(form, submitter) {
  const data = new FormData(form, submitter);
  const body = form.enctype === "multipart/form-data" ? data : new URLSearchParams(data);
  let response, html;
  try {
    response = await fetch(form.getAttribute("action") ?? location.href, { method: "POST", body, headers: { [HEADER]: "1" } });
    html = await response.text();
  } catch {
    return show(form, alertOf(LOST), true);
  }
  const { status, headers } = response;
  if (!headers.has(HEADER)) {
    return show(form, alertOf(status === 413 ? "This is more than the server takes, so nothing was changed." : `The server answered with status ${status}. Your input is still here. Sending it again is safe.`), true);
  } else if (headers.get(HEADER) === "done") {
    form.dispatchEvent(new Event("done"));
    location.assign(headers.get("Location"));
    return true;
  }
  const answer = new DOMParser().parseFromString(html, "text/html").body;
  const session = answer.querySelector("[data-csrf]")?.dataset;
  if (session) {
    document.querySelectorAll("[name=csrf]").forEach((field) => (field.value = session.csrf));
    if (session.user === document.body.dataset.user) return send(form, submitter);
  }
  const passing = session !== undefined || status === 401 || status >= 429;
  if (!passing) renewKey(form);
  const stale = status === 412 || ([400, 404, 409].includes(status) && ![...form.querySelectorAll(INPUTS)].some((field) => field.name !== "title"));
  if (stale && !("stays" in form.dataset) && (await refresh())) {
    const said = /nothing was/i.test(answer.textContent);
    answer.querySelector(".alert")?.append(element("div", "", `${said ? "" : "Nothing was changed. "}The page now shows the present state.`));
    return show(null, [...answer.childNodes]);
  }
  show(form, [...answer.childNodes], passing);
}

const setBusy = (form, busy) => form.setAttribute("aria-busy", busy);

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  event.preventDefault();
  if (form.getAttribute("aria-busy") === "true" || (form.dataset.confirm && !confirm(form.dataset.confirm))) return;
  clearFields(form);
  setBusy(form, true);
  setBusy(form, (await send(form, event.submitter)) === true);
});

// Back may bring a page that was left by one of its forms.
window.addEventListener("pageshow", (event) => {
  if (event.persisted && document.querySelector("form[aria-busy=true]")) location.reload();
});

document.addEventListener("input", ({ target }) => {
  if (target.type === "file") {
    clearFields(target.form);
    slotOf(target.form).replaceChildren();
    target.setCustomValidity(target.files[0]?.size > target.dataset.most ? `Choose a file of up to ${target.dataset.most / 2 ** 20} MiB.` : "");
  } else if (target.form?.method === "get" && target.closest("main")) {
    // It shows what the old input would do.
    document.querySelector("form[data-plan]")?.remove();
  }
});

// Enter would press the form's first button, which saves.
document.addEventListener("keydown", (event) => {
  const propose = event.target.name === "title" && event.target.form.querySelector("button[name=propose]");
  if (propose && event.key === "Enter" && !event.isComposing) {
    event.preventDefault();
    propose.click();
  }
});

for (const slot of document.querySelectorAll("form .answer")) placeProblems(slot.closest("form"), slot)?.focus();
document.getElementById("flash")?.focus();
