// Unmodified agent clients against a running server: the MCP client, and `npx skills add`.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { existsSync, globSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { SkillsClient } from "@modelcontextprotocol/client/ext/skills";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";

// VAULT is one of the token's, with skills that link to each other.
const { SKILLSTREAM_URL: url, SKILLSTREAM_TOKEN: token, VAULT: vault } = process.env;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

async function rest(path, body) {
  const answer = await fetch(`${url}/api/v1${path}`, {
    method: body ? "POST" : "GET",
    headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
    body: body && JSON.stringify(body),
  });
  assert.ok(answer.ok, `${path}: ${answer.status}`);
  return answer.json();
}

const overHttp = (bearer) => new StreamableHTTPClientTransport(new URL(`${url}/mcp`), { requestInit: { headers: { Authorization: `Bearer ${bearer}` } } });
const overStdio = (bearer) => new StdioClientTransport({ command: here("../skillstream"), args: ["mcp"], env: { ...process.env, SKILLSTREAM_TOKEN: bearer } });

async function connect(context, transport, year) {
  const client = new Client({ name: "checks", version: "1" }, year === "2026" ? { versionNegotiation: { mode: "auto" } } : {});
  await client.connect(transport);
  context.after(() => client.close());
  assert.ok(client.getNegotiatedProtocolVersion().startsWith(year));
  return client;
}

async function call(client, name, input, fails = false) {
  const { content, isError } = await client.callTool({ name, arguments: input });
  assert.equal(Boolean(isError), fails, content[0].text);
  return content[0].text;
}

const stored = (await rest(`/skills?vault=${vault}&limit=1000`)).items;

for (const [way, transport] of Object.entries({ HTTP: overHttp, stdio: overStdio })) {
  for (const year of ["2025", "2026"]) {
    test(`${way}, ${year}: every skill is listed, and verifies`, async (context) => {
      const skills = new SkillsClient(await connect(context, transport(token), year));
      const listed = (await skills.list()).skills.filter((skill) => skill.uri.startsWith(`skill://${vault}/`));
      assert.deepEqual(listed.map((skill) => skill.frontmatter.name).sort(), stored.map((skill) => skill.slug).sort());
      for (const skill of listed) {
        for (const file of way === "HTTP" && year === "2026" ? skill.resources : [skill]) await skills.read(skill, file.uri);
      }
      const root = await skills.readDirectory(listed[0].uri.replace("/SKILL.md", ""));
      assert.ok(root.resources.some((file) => file.uri === listed[0].uri));
    });

    test(`${way}, ${year}: each tool works`, async (context) => {
      const client = await connect(context, transport(token), year);
      assert.equal((await client.listTools()).tools.length, 7);
      const [first, second] = [randomUUID(), randomUUID()].map((id) => `personal/s-${id}`);
      const save = { expectedVersion: 0, description: "Polishes zeppelins" };
      await call(client, "save_skill", { ...save, skill: first, markdown: "Read [this](notes.md).", files: [{ path: "notes.md", content: "Notes" }] });
      assert.match(await call(client, "save_skill", { ...save, skill: second, markdown: "[[resource:new:no.md]]", dryRun: true }, true), /SKILL\.md:1.*\n +fix:/);
      await call(client, "save_skill", { ...save, skill: second, markdown: `See [@it](skill://${first}/SKILL.md).` });
      assert.match(await call(client, "search_skills", { query: "My zeppelin needs polishing" }), /personal\/s-/);
      const [address] = (await call(client, "read_skill", { skill: first })).match(/skill:\/\/[^)]+/);
      assert.equal(await call(client, "read_file", { skill: address }), "Notes");
      assert.ok((await call(client, "related_skills", { skill: first })).includes(second));
    });
  }
}

test("a propose-only token proposes, and hears of the approval", async (context) => {
  const client = await connect(context, overHttp((await rest("/tokens", { proposeOnly: true })).token), "2026");
  const skill = `personal/s-${randomUUID()}`;
  const [, proposal] = (await call(client, "save_skill", { skill, description: "Proposed", markdown: "Text" })).match(/is proposal ([\w-]+)/);
  await call(client, "read_skill", { skill }, true);
  await rest(`/proposals/${proposal}/approve`, {});
  assert.match(await call(client, "proposal_status", { proposal }), /is approved by/);
  assert.match(await call(client, "read_skill", { skill }), /Text/);
});

test("another user gets nothing from the vault", async (context) => {
  const name = `u-${randomUUID().slice(0, 8)}`;
  const client = await connect(context, overHttp((await rest("/users", { name, email: `${name}@example.com` })).token), "2026");
  assert.deepEqual((await new SkillsClient(client).list()).skills.filter((skill) => !skill.uri.startsWith("skill://system-default/")), []);
  await assert.rejects(client.readResource({ uri: `skill://${vault}/${stored[0].slug}/SKILL.md` }));
  await call(client, "read_skill", { skill: stored[0].id }, true);
  assert.ok(!(await call(client, "search_skills", { query: stored[0].slug })).includes(`${vault}/`));
});

test("skills add installs a shared skill, and its links to siblings resolve", async (context) => {
  const { nodes, edges } = await rest(`/graph?vault=${vault}`);
  const skillOf = new Map(nodes.map((node) => [node.id, node.skillId]));
  const { source } = edges.find((edge) => edge.source === skillOf.get(edge.source) && skillOf.get(edge.target) !== edge.source);
  const project = mkdtempSync(join(tmpdir(), "project"));
  context.after(() => rmSync(project, { recursive: true }));
  const share = await rest("/shares", { skill: source });
  execFileSync(process.execPath, [here("node_modules/skills/bin/cli.mjs"), "add", share.url, "--skill", "*", "--agent", "claude-code", "--yes"], {
    cwd: project,
    env: { ...process.env, HOME: project, DISABLE_TELEMETRY: "1" },
  });
  const links = globSync(join(project, ".claude/skills/*/SKILL.md")).flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/\]\((\.\.\/[^)#]+)/g)].map((link) => join(dirname(file), decodeURIComponent(link[1]))),
  );
  assert.notEqual(links.length, 0);
  assert.deepEqual(links.filter((path) => !existsSync(path)), []);
});
