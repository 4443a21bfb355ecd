// The console in Chromium, against a running server.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { after, afterEach, test } from "node:test";
import axe from "axe-core";
import { forms, state } from "./console-forms.js";
import { admit, browser, button, change, colleague, faults, me, newUser, open, pageOf, questions, sees, signIn, skill, skillFile, startLogin, stored, team, teamId, unique, write, written, zip } from "./console-scene.js";

const page = await open(me.token);
const vault = `/vaults/${team}`;
const posted = new Set();
page.context().on("request", (request) => request.method() === "POST" && posted.add(new URL(request.url()).pathname));
after(() => browser.close());
afterEach(async () => {
  await page.unrouteAll();
  assert.deepEqual(faults.splice(0), []);
});

/** The server gets the form, and the network is cut before its answer arrives. */
async function loseAnswer(route) {
  if (route.request().method() !== "POST" || route.request().url().endsWith("/preview")) return route.continue();
  await route.fetch();
  await route.abort();
}

async function save(says = "Saved as") {
  await button(page, "Save").click();
  await sees(page, "#flash", says);
}

test("every form acts once, says what is so, and loses no input", async (t) => {
  for (const [name, setUp] of Object.entries(forms)) {
    await t.test(name, async () => {
      const { at, row, press, before, input = {}, wrong, stale, says, unlisted } = await setUp();
      const send = button(row ? page.locator(".rows li", { hasText: row }) : page, press);
      const field = (label) => page.locator("main").getByLabel(label).and(page.locator("input, textarea"));
      const kept = async (values) => {
        for (const [label, value] of Object.entries(values)) assert.equal(await field(label).inputValue(), value);
      };
      await page.goto(at);
      await before?.(page);
      for (const [label, value] of Object.entries(input)) await field(label).fill(value);

      let expected = await state();
      if (wrong) {
        const [label, value, reason] = wrong;
        await field(label).fill(value);
        await send.click();
        await sees(page.locator("label", { has: page.locator("[aria-invalid]"), hasText: label }), ".field-error", reason);
        await kept({ ...input, [label]: value });
        await field(label).fill(input[label]);
        assert.deepEqual(await state(), expected);
      }
      if (stale) {
        const [outdate, reason, renew] = stale;
        await outdate();
        expected = await state();
        await send.click();
        await sees(page, ".answer .alert", reason);
        await kept(input);
        assert.deepEqual(await state(), expected);
        await renew?.(page);
        expected = await state();
      }

      await page.route("**", loseAnswer);
      await send.click();
      await sees(page, ".alert", "The server did not answer");
      await page.unrouteAll();
      await kept(input);
      const once = await state();
      if (!unlisted) assert.notDeepEqual(once, expected);
      await send.dblclick();
      await sees(page, "#flash", says);
      assert.deepEqual(await state(), once);
    });
  }

  const folder = new URL("../command-api/console/src/main/java/dev/skillstream/console/", import.meta.url);
  const routes = readdirSync(folder).flatMap((file) => [...readFileSync(new URL(file, folder), "utf8").matchAll(/router\.post\(\s*"([^"]+)"/g)].map((match) => match[1]));
  const unwalked = routes.filter((route) => ![...posted].some((path) => new RegExp(`^${route.replace(/\{\w+}/g, "[^/]+")}$`).test(path)));
  assert.deepEqual(unwalked, ["/sign-out"], "which the test of drafts sends");
});

test("a second link is to the same skill, a secret can be copied, and a save can be undone", async () => {
  const target = await skill();
  await page.goto(pageOf(target));
  await page.getByRole("link", { name: "Share", exact: true }).click();
  for (const count of [1, 2]) {
    await button(page, "Create a link").click();
    await page.locator("#shares li", { hasText: target.slug }).nth(count - 1).waitFor();
    await page.waitForLoadState();
  }
  await button(page, "Copy").click();
  await button(page, "Copied").waitFor();
  assert.equal(await page.evaluate("navigator.clipboard.readText()"), await page.locator("#secret").inputValue());
  await page.reload();
  assert.deepEqual([await page.locator("#flash").count(), await page.locator("#shares li", { hasText: target.slug }).count()], [0, 2]);

  await page.goto(pageOf(target, "/edit"));
  await write(page, "Regretted");
  await save();
  await page.getByRole("link", { name: "Undo" }).click();
  await button(page, "Undo").click();
  await sees(page, "#flash", "Undone");
  assert.equal((await stored(target)).originalMarkdown, "Text");
});

test("the editor stores what it shows", async () => {
  const name = unique("Deploy Checklist");
  const other = await skill("", { name });
  const target = await skill("a\r\nb\nc\r\n", { resources: [{ path: "run.py", content: "" }] });
  await page.goto(pageOf(target, "/edit"));
  await page.locator(".CodeMirror").click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(`[[${name.slice(-8)}`);
  // The editor replaces its list and its lines as answers arrive, so both are measured in one step.
  const gap = await page.waitForFunction(`(() => {
    const list = document.querySelector(".CodeMirror-hints");
    const line = [...document.querySelectorAll(".CodeMirror-line")].at(-1);
    return list?.children.length === 1 && list.textContent.includes(${JSON.stringify(name)}) && { pixels: list.getBoundingClientRect().y - line.getBoundingClientRect().y };
  })()`);
  assert.ok(Math.abs((await gap.jsonValue()).pixels) < 40, "the list is at the caret");
  await page.keyboard.press("Enter");
  await page.keyboard.insertText(` [[@${other.slug}]] \`[[@${name}]]\`\n[[@Nothing]]`);
  await sees(page, ".finding", "No skill or file");
  await button(page, "Save").click();
  await sees(page, "#problems", "Line 5");
  await write(page, (await written(page)).replace("[[@Nothing]]", ""));
  await save();
  assert.equal((await stored(target)).originalMarkdown, `a\r\nb\nc\r\n[[skill:${other.id}]] [[skill:${other.id}]] \`[[@${name}]]\`\r\n`);
  await page.goto(pageOf(target, "/edit"));
  await save("no version was made");

  const asked = [];
  page.on("request", (request) => request.url().includes("completions") && asked.push(request.url()));
  for (const [at, typed] of [["/edit", "`x = [["], ["/edit?file=run.py", `m = [[@${name}]] + [[`]]) {
    await page.goto(pageOf(target, at));
    await write(page, "");
    await page.locator(".CodeMirror").click();
    await page.keyboard.type(`${typed}\n`);
    await save();
    assert.ok(JSON.stringify(await stored(target)).includes(`${typed}\\`));
  }
  assert.deepEqual(asked, []);
});

test("the slug follows the name, and the preview the text", async () => {
  await page.goto(`${vault}/new`);
  await page.getByLabel("Name").fill("Café Rules!");
  assert.equal(await page.getByLabel("Slug").inputValue(), "cafe-rules");
  await write(page, Array.from({ length: 200 }, (none, at) => `## Part ${at}\n`).join("\n"));
  await sees(page, "#preview", "Part 199");
  await page.locator(".CodeMirror").evaluate(({ CodeMirror: editor }) => editor.scrollTo(0, editor.heightAtLine(200, "local")));
  await page.waitForFunction(`Math.abs(document.querySelector("#s-part-100").getBoundingClientRect().top - document.querySelector("#preview").getBoundingClientRect().top) < 120`);
  await page.getByRole("link", { name: "Cancel" }).click();
  await page.waitForURL(vault);
});

test("two edits merge, and only the same lines are asked about", async () => {
  const target = await skill("one\ntwo\nthree\nfour");
  await page.goto(pageOf(target, "/edit"));
  await write(page, "ONE\ntwo\nthree\nfour");
  await change(target, { description: "Theirs", skillMarkdown: "one\ntwo\nTHREE\nfour", resources: [{ path: "a.md", content: "" }] });
  await save("together with");
  for (const side of ["mine", "theirs"]) {
    const { originalMarkdown: text, description, resources } = await stored(target);
    assert.deepEqual([text.slice(0, 13), description, resources.length], ["ONE\ntwo\nTHREE", "Theirs", 1]);
    const [first, last] = ["ONE\ntwo\nTHREE\n", `\n${side}`];
    await change(target, { skillMarkdown: `${first}run it\n\nend` });
    await page.goto(pageOf(target, "/edit"));
    await write(page, `${first}run mine\n\nend`);
    await change(target, { skillMarkdown: `${first}run theirs\n\nend${last}` });
    await button(page, "Save").click();
    await sees(page, "#conflict", `${colleague.name} saved version`);
    assert.deepEqual(await page.locator("#conflict :is(del, ins)").allTextContents(), ["theirs", "mine"]);
    await button(page, `Keep ${side} there`).click();
    await page.locator("#flash").waitFor();
    assert.equal((await stored(target)).originalMarkdown, `${first}run ${side}\n\nend${last}`);
  }
});

test("a draft survives a lost connection, Back, a reload, a sign-in and a lost membership", async () => {
  const target = await skill();
  const author = await newUser();
  await admit(author, "admin");
  const tab = await open(author.token);
  await tab.goto(pageOf(target, "/edit"));
  await write(tab, "My draft");
  await tab.context().setOffline(true);
  await button(tab, "Save").click();
  await sees(tab, ".alert", "The server did not answer");
  await tab.context().setOffline(false);
  await tab.goto("/");
  await tab.goBack();
  await tab.reload();
  await sees(tab, "#restored", "draft");

  const second = await tab.context().newPage();
  await second.goto(`${vault}/graph`);
  await sees(second, "#moment", /^Live/);
  await me.rest("DELETE", `${vault}/members/${author.id}`);
  await sees(second, "#status", "no longer");
  await button(tab, "Save").click();
  await sees(tab, ".alert", "not found");
  await admit(author, "admin");
  await button(second, `Sign out ${author.name}`).click();
  await second.getByLabel("Token").fill("wrong");
  await button(second, "Sign in").click();
  await sees(second, ".field-error", "not valid");
  await button(tab, "Save").click();
  await sees(tab, ".alert", "You are signed out");
  await signIn(second, author.token);
  await button(tab, "Save").click();
  await sees(tab, "article", "My draft");
  await tab.goto(pageOf(target, "/edit"));
  assert.equal(await tab.locator("#restored").isVisible(), false);
  await tab.context().close();
});

test("each tab keeps its own draft", async () => {
  const target = await skill();
  const tabs = [page, await page.context().newPage()];
  for (const [at, tab] of tabs.entries()) {
    await tab.goto(pageOf(target, "/edit"));
    await write(tab, `Draft ${at}`);
  }
  for (const [at, tab] of tabs.entries()) {
    await tab.reload();
    assert.equal(await written(tab), `Draft ${at}`);
  }
  await tabs[1].getByRole("link", { name: "Cancel" }).click();
  await tabs[1].waitForURL(pageOf(target));
  await tabs[1].close();
  await page.reload();
  assert.equal(await written(page), "Draft 0");
  await save();
});

test("a new slug in the editor first says what names the skill", async () => {
  const target = await skill();
  const user = await skill(`Use the \`${target.slug}\` skill.`);
  await page.goto(pageOf(target, "/edit"));
  await page.getByLabel("Slug").fill(`${target.slug}-2`);
  await button(page, "Save").click();
  await sees(page, "#new-slug", `${user.slug}/SKILL.md`);
  assert.equal((await stored(target)).slug, target.slug);
  await button(page, "Change the slug anyway").click();
  await sees(page, "#flash", "Saved as");
});

test("the live graph shows a skill that has no link", async () => {
  await page.goto(`${vault}/graph`);
  await sees(page, "#moment", /^Live/);
  // The first may come with the fetch that follows the opening of the feed.
  for (let count = 0; count < 3; count++) {
    const { name } = await skill();
    await page.locator("#graph .name", { hasText: name }).waitFor({ state: "attached" });
  }
});

test("a zip is read like a folder, and offered only if it would change something", async () => {
  const slug = unique("zipped");
  const preview = async (files, says) => {
    await page.goto(`${vault}/import`);
    await page.getByLabel("Zip file").setInputFiles(zip(files));
    await button(page, "Preview").click();
    await sees(page, "#result", says);
    return button(page, "Import");
  };
  const files = { [`${slug}/SKILL.md`]: skillFile(slug, "Text"), [`${slug}/Icon\r`]: "", "AGENTS.md": "Rules", "CLAUDE.md": "->AGENTS.md", "Icon\r": "" };
  await (await preview(files, "1 to create")).click();
  await sees(page, "#flash", "Imported: 1 created");
  assert.equal(await (await preview(files, "nothing to import: 1 unchanged")).count(), 0);
  assert.equal(await (await preview({ "a/SKILL.md": "---\n: [\n---\n" }, "nothing to import: 1 failed")).count(), 0);
});

test("the pages say what a sign-in can do, and what ends it", async () => {
  const expiresAt = new Date(Date.now() + 3_600_000).toISOString();
  const brief = await open((await colleague.rest("POST", "/tokens", { label: "brief", expiresAt })).token);
  await brief.goto(`/device?user_code=${await startLogin()}`);
  assert.equal(await brief.locator("main time").getAttribute("datetime"), expiresAt);
  await brief.goto("/account");
  await sees(brief, "#sign-ins", "this one");
  await button(brief.locator("li", { hasText: "you signed in with it" }), "Revoke").click();
  await brief.getByLabel("Token").waitFor();
  assert.match(questions.at(-1), /signs you out/);

  await signIn(brief, (await me.rest("POST", "/tokens", { readOnly: true })).token);
  for (const at of [pageOf(await skill()), vault, `${vault}/members`, `${vault}/shares`, `${vault}/uses`, `${vault}/activity`, `${vault}/import`, "/account", "/users"]) {
    await brief.goto(at);
    assert.deepEqual(await brief.locator("main :is(form[method=post], .button)").allTextContents().then((all) => all.filter((text) => !/^(More|Earlier)/.test(text))), [], at);
  }
  await brief.context().close();

  const gone = await newUser();
  await admit(gone);
  await me.rest("PATCH", `/users/${gone.id}`, { disabled: true });
  await page.goto(`${vault}/members`);
  await sees(page.locator("li", { hasText: gone.name }), ".tag", "disabled");
  await page.goto("/users");
  await sees(page.locator("li", { hasText: me.name }), ".muted", team);
});

test("names and places are links, and diffs, hits and lists can be read", async () => {
  const base = await skill("Provision the flamingo cluster", { description: "Deploys flamingos to production" });
  const user = await skill(`First\n\nUse the \`${base.slug}\` skill.\n\n\`\`\`\n<b> ../${base.slug}/SKILL.md\n\`\`\``);
  await page.goto(pageOf(user));
  await sees(page, "article pre:has(a)", "<b> ../");
  await page.locator("article p a", { hasText: base.slug }).click();
  await page.locator("#backlinks").getByText("SKILL.md:7").click();
  await sees(page, ".lines :target", base.slug);

  await change(user, { metadata: { owner: "ops" } });
  const { proposalId } = await colleague.rest("PATCH", `/skills/${user.id}?propose=true`, { skillMarkdown: `First see [[skill:${base.id}]]`, metadata: { owner: "dev" } });
  await me.rest("POST", `/proposals/${proposalId}/approve`, {});
  for (const at of [pageOf(user, "/history?from=1&to=3"), `/proposals/${proposalId}`]) {
    await page.goto(at);
    await sees(page, ".diff .added", `[[@${base.slug}]]`);
    await sees(page, ".diff .added", "metadata › owner: dev");
    assert.doesNotMatch(await page.locator(".diff").innerText(), /skill:|[{}]|a\/\(/);
  }

  await page.goto("/search?q=deploying+flamingo");
  assert.equal(await page.locator("#search").inputValue(), "deploying flamingo");
  assert.deepEqual(await page.locator("main .hit", { hasText: base.slug }).locator("mark").allTextContents(), ["Deploys", "flamingos"]);
  await page.goto("/search?q=flamingo+zebra+quokka+narwhal+wombat");
  await page.locator("#weak").waitFor();

  await page.goto(`${vault}?sort=changed`);
  assert.equal(await page.locator(".cards a").first().textContent(), user.name);
  await page.getByLabel("Filter").fill("flamingos");
  await page.keyboard.press("Enter");
  await sees(page, "#listing", "1 of");
  await page.locator("#switcher summary").press("ArrowDown");
  await page.keyboard.press("Enter");
  await sees(page, "h1", `${me.name}'s Vault`);
});

test("the slider stays where it is dragged, and its moment is in the address", async () => {
  await page.goto(`${vault}/graph`);
  await sees(page, "#moment", /^Live/);
  const slider = page.locator("#time");
  const box = await slider.boundingBox();
  await page.mouse.move(box.x + box.width - 6, box.y + box.height / 2);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 10 });
  await page.waitForURL(`**?at=${await slider.inputValue()}`);
  assert.deepEqual(await slider.boundingBox(), box);
  await page.mouse.up();
  const moment = await slider.inputValue();
  await page.goto("/");
  await page.goBack();
  await sees(page, "#moment", /\d/);
  assert.equal(await slider.inputValue(), moment);
});

test("every page fits a phone and a desktop, and axe finds nothing serious", async () => {
  const needed = await skill("# Needed", { resources: [{ path: "run.sh", content: "echo 1" }] });
  const target = await skill(`# Guide\n\nSee [[skill:${needed.id}]] and the \`${needed.slug}\` skill.\n\n\`\`\`\n${"wide ".repeat(60)}\n\`\`\``);
  await change(target, { description: "About it all" });
  const { sequence } = (await me.rest("GET", `${vault}/commands`)).items[0];
  const { proposalId } = await colleague.rest("PATCH", `/skills/${target.id}?propose=true`, { description: "About that" });
  const { url: shared } = await me.rest("POST", "/shares", { skill: target.id });
  const pages = [
    ...["", "/overview", "/graph", "/activity", "/proposals", "/broken", "/uses", "/shares", `/shares?skill=${target.slug}`, "/members", "/import", `/undo/${sequence}`].map((rest) => `/vaults/${teamId}${rest}`),
    ...["", "/edit", "/history", "/revert?version=1", "/duplicate", "/lines/SKILL.md"].map((rest) => pageOf(target, rest)),
    ...["/resources/run.sh", "/rename?slug=other", "/deprecate?preview=true", "/delete"].map((rest) => pageOf(needed, rest)),
    `/proposals/${proposalId}`, "/account", "/account/vaults", "/users", "/device", "/search?q=guide", shared, "/share/revoked", "/sign-in/used",
  ];
  const found = [];
  for (const at of pages) {
    await page.goto(at);
    await page.evaluate(axe.source);
    for (const [width, colorScheme] of [[1280, "light"], [390, "dark"]]) {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      const { violations } = await page.evaluate(`axe.run({ resultTypes: ["violations"], preload: false })`);
      found.push(...violations.filter(({ impact }) => ["serious", "critical"].includes(impact)).map(({ id, nodes }) => `${at} at ${width}: ${id} in ${nodes[0].html}`));
      if ((await page.evaluate("document.documentElement.scrollWidth")) > width) found.push(`${at} is wider than ${width}`);
    }
  }
  assert.deepEqual(found, []);
});
