// One browser and one team for console.test.js, with REST to set scenes and to see what a form did.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { chromium } from "playwright-core";

const { SKILLSTREAM_URL: url, SKILLSTREAM_TOKEN: adminToken } = process.env;
export const unique = (stem) => `${stem}-${randomUUID().slice(0, 8)}`;

const restAs = (token) => async (method, path, body) => {
  const answer = await fetch(`${url}/api/v1${path}`, { method, headers: { authorization: `Bearer ${token}`, "content-type": "application/json" }, body: body && JSON.stringify(body) });
  const text = await answer.text();
  assert.ok(answer.ok, `${method} ${path}: ${text}`);
  return text && JSON.parse(text);
};

export async function newUser(admin = false) {
  const name = unique("user");
  const { id, token } = await restAs(adminToken)("POST", "/users", { name, email: `${name}@example.com`, admin });
  return { id, name, email: `${name}@example.com`, token, rest: restAs(token) };
}

export const browser = await chromium.launch({ executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim() });
export const faults = [];
export const questions = [];

export async function signIn(page, token) {
  await page.goto("/");
  await page.getByLabel("Token").fill(token);
  await page.keyboard.press("Enter");
  await page.locator("#switcher").waitFor();
  await page.waitForLoadState();
}

export async function open(token) {
  const context = await browser.newContext({ baseURL: url, viewport: { width: 1280, height: 800 }, permissions: ["clipboard-read", "clipboard-write"] });
  context.setDefaultTimeout(20_000);
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on("console", (line) => line.text().includes("Content Security Policy") && faults.push(line.text()));
  context.on("request", (request) => request.url().startsWith(url) || faults.push(`loaded ${request.url()}`));
  context.on("dialog", (dialog) => {
    questions.push(dialog.message());
    dialog.accept();
  });
  const page = await context.newPage();
  if (token) await signIn(page, token);
  return page;
}

export const me = await newUser(true);
export const colleague = await newUser();
export const team = unique("team");
export const teamId = (await me.rest("POST", "/vaults", { slug: team, name: "Platform team" })).id;
export const admit = (user, role = "member") => me.rest("PUT", `/vaults/${team}/members/${user.id}`, { role });
await admit(colleague, "admin");

export const skill = (skillMarkdown = "Text", more = {}) => {
  const slug = unique("skill");
  return me.rest("POST", "/skills", { slug, name: slug, description: "About it", skillMarkdown, vaultId: teamId, ...more });
};
export const change = (target, patch) => colleague.rest("PATCH", `/skills/${target.id}`, patch);
export const stored = (target) => me.rest("GET", `/skills/${target.id}`);
export const pageOf = (target, rest = "") => `/vault/skills/${target.id}${rest}`;

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const sees = (scope, selector, hasText) => scope.locator(selector, { hasText }).first().waitFor();
export const write = (page, text) => page.locator(".CodeMirror").evaluate((box, value) => box.CodeMirror.setValue(value), text);
export const written = (page) => page.locator(".CodeMirror").evaluate((box) => box.CodeMirror.getValue());

export async function startLogin() {
  const answer = await fetch(`${url}/api/auth/device/code`, { method: "POST", headers: { "content-type": "application/json" }, body: '{"client_id": "skillstream-cli"}' });
  return (await answer.json()).user_code;
}

/** A zip for a file field. A content that starts with -> is a symbolic link. */
export function zip(files) {
  const folder = mkdtempSync(`${tmpdir()}/zip-`);
  const script = `
import json, sys, zipfile
with zipfile.ZipFile(sys.argv[1], "w") as archive:
    for name, text in json.load(sys.stdin).items():
        entry = zipfile.ZipInfo(name)
        entry.external_attr = (0o120777 if text.startswith("->") else 0o100644) << 16
        archive.writestr(entry, text.removeprefix("->"))`;
  execFileSync("python3", ["-c", script, `${folder}/a.zip`], { input: JSON.stringify(files) });
  const buffer = readFileSync(`${folder}/a.zip`);
  rmSync(folder, { recursive: true });
  return { name: "skills.zip", mimeType: "application/zip", buffer };
}
export const skillFile = (slug, text) => `---\nname: ${slug}\ndescription: About it\n---\n${text}`;
