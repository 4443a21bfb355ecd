// Stock clients from npm against a running server: @trpc/client, and the two examples.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { createTRPCClient, httpBatchLink } from "@trpc/client";

// The libraries that the example producer installs.
const stock = createRequire(new URL("../examples/producer/", import.meta.url));
const { SKILLSTREAM_URL: url, SKILLSTREAM_TOKEN: token, KAFKA: broker } = process.env;
const clientOf = (bearer) => createTRPCClient({ links: [httpBatchLink({ url: `${url}/trpc`, headers: bearer ? { authorization: `Bearer ${bearer}` } : {} })] });
const { skills, vaults, me } = clientOf(token);

const create = (name, more = {}) =>
  skills.create.mutate({ slug: `s-${randomUUID()}`, name, description: "Old", skillMarkdown: "Text", ...more });
const sourcesOf = async (skillId) => (await skills.references.query({ skillId })).references.map((link) => link.sourceSkillId);
const asInput = ({ id, path, kind, content, metadata }) => ({ id, path, kind, content, metadata });
const file = (path, content = "") => ({ path, content });

test("only the fields that are sent change, and metadata is replaced whole", async () => {
  const { id } = await create("Docker", { metadata: { old: true } });
  const updated = await skills.update.mutate({ id, description: "New", metadata: { reviewedBy: "someone" } });
  assert.deepEqual([updated.name, updated.description, updated.originalMarkdown], ["Docker", "New", "Text"]);
  assert.deepEqual(updated.metadata, { reviewedBy: "someone" });
});

test("new content syncs the links, also of labelled mentions", async () => {
  const [old, compose, cluster] = await Promise.all(["Old", "Compose", "Kubernetes"].map((name) => create(name)));
  const { id } = await create("Docker", { skillMarkdown: `[[skill:${old.id}]]` });
  const updated = await skills.update.mutate({ id, skillMarkdown: `- @[A](${compose.id})\n- @[B](${cluster.id})` });
  assert.equal(updated.originalMarkdown, `- [[skill:${compose.id}]]\n- [[skill:${cluster.id}]]`);
  assert.equal(updated.renderedMarkdown, "- `Compose`\n- `Kubernetes`");
  assert.deepEqual(await Promise.all([old, compose, cluster].map((skill) => sourcesOf(skill.id))), [[], [id], [id]]);
});

test("a resource is added beside those that are sent back", async () => {
  const skill = await skills.getById.query({ id: (await create("Docker", { resources: [file("a.md", "A")] })).id });
  const script = { path: "scripts/deploy.sh", kind: "script", content: "#!/bin/bash\n", metadata: { executable: true } };
  const updated = await skills.update.mutate({ id: skill.id, resources: [...skill.resources.map(asInput), script] });
  assert.deepEqual(updated.resources[0], skill.resources[0]);
  assert.deepEqual(asInput(updated.resources[1]), { id: updated.resources[1].id, ...script });
});

test("resources are updated and deleted in one call", async () => {
  const { id, resources } = await create("Docker", { resources: [file("a.md"), file("b.md"), file("c.md")] });
  const changed = { id: resources[0].id, path: "scripts/setup.sh", kind: "script", content: "v2", metadata: { version: "2.0" } };
  const deleted = { id: resources[1].id, path: "ignored.txt", kind: "other", content: "", delete: true };
  const updated = await skills.update.mutate({ id, resources: [changed, deleted, asInput(resources[2])] });
  assert.deepEqual(updated.resources.map(asInput), [asInput(resources[2]), changed]);
});

test("null clears the source", async () => {
  const { id, sourceUrl } = await create("Docker", { sourceUrl: "https://example.com/a", sourceIdentifier: "a" });
  const updated = await skills.update.mutate({ id, sourceUrl: null, sourceIdentifier: null });
  assert.deepEqual([sourceUrl, updated.sourceUrl, updated.sourceIdentifier], ["https://example.com/a", null, null]);
});

test("a skill is renamed", async () => {
  const slug = `guide-${randomUUID()}`;
  await skills.update.mutate({ id: (await create("Docker")).id, slug, name: "Guide", description: "Complete" });
  assert.equal((await skills.getBySlug.query({ slug })).name, "Guide");
});

test("a bad mention is a BAD_REQUEST, and nothing of the update is kept", async () => {
  const skill = await create("Docker");
  const update = skills.update.mutate({ id: skill.id, name: "New", skillMarkdown: `[[skill:${randomUUID()}]]` });
  await assert.rejects(update, (error) => error.data.code === "BAD_REQUEST" && /not found/.test(error.message));
  assert.deepEqual(await skills.getById.query({ id: skill.id }), skill);
});

test("the producer example submits two changes and learns the new version", async () => {
  const [skill, { user }] = await Promise.all([create("Docker"), me.query()]);
  const example = fileURLToPath(new URL("../examples/producer/submit.js", import.meta.url));
  const output = execFileSync("node", [example, broker, `${url}/registry`, skill.vault.id, user.id, skill.id], { timeout: 60_000 });
  assert.match(String(output), new RegExp(`^ACCEPTED at sequence \\d+, with 2 link deltas\nskill ${skill.id} is at version 2\n$`));
});

const rest = async (path, method = "GET", body = undefined) => {
  const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
  const answer = await fetch(`${url}/api/v1${path}`, { method, headers, body: JSON.stringify(body) });
  assert.ok(answer.ok, `${method} ${path}: ${answer.status}`);
  return answer.json();
};

test("the producer example proposes, and the links follow the approval", async () => {
  const [skill, { user }] = await Promise.all([create("Docker"), me.query()]);
  const example = fileURLToPath(new URL("../examples/producer/submit.js", import.meta.url));
  const output = execFileSync("node", [example, broker, `${url}/registry`, skill.vault.id, user.id, skill.id, "Add notes"], { timeout: 60_000 });
  const [, id] = String(output).match(/with 0 link deltas\nproposal (\S+) waits/);
  await until(async () => (await rest("/proposals")).items.some((proposal) => proposal.id === id));
  assert.equal((await rest(`/skills/${skill.id}/links`)).items.length, 0);
  await rest(`/proposals/${id}/approve`, "POST", { plan: (await rest(`/proposals/${id}`)).plan });
  assert.equal((await rest(`/skills/${skill.id}/links`)).items.length, 2);
});

async function until(condition) {
  for (const deadline = Date.now() + 60_000; !(await condition()); await sleep(50)) assert.ok(Date.now() < deadline, String(condition));
}

test("the consumer example starts late, and misses nothing while it is stopped or its webhook fails", async () => {
  const { id: vaultId } = await rest("/vaults", "POST", { slug: `v-${randomUUID().slice(0, 8)}` });
  const add = (slug, skillMarkdown) => rest("/skills", "POST", { vaultId, slug, name: slug, description: "d", skillMarkdown });
  const auth = await add("auth", "");
  await add("api", "Use the `auth` skill.");
  const texts = [];
  let calls = 0;
  const chat = createServer(async (request, response) => {
    const [body] = await once(request, "data");
    response.statusCode = ++calls === 2 ? 500 : 200;
    if (response.statusCode === 200) texts.push(JSON.parse(body).text);
    response.end();
  }).listen(0, "127.0.0.1");
  await once(chat, "listening");
  const state = `${mkdtempSync(`${tmpdir()}/notify-`)}/state.json`;
  const saved = () => (existsSync(state) ? readFileSync(state, "utf8") : "");
  const example = fileURLToPath(new URL("../examples/consumer/notify.js", import.meta.url));
  const start = () => spawn("node", [example, vaultId, `http://127.0.0.1:${chat.address().port}`, state], { stdio: "inherit" });
  let child = start();
  try {
    await until(() => saved().includes("named"));
    const before = saved();
    await rest(`/skills/${auth.id}`, "PATCH", { description: "New" });
    await until(() => saved() !== before);
    child.kill("SIGKILL");
    await add("cli", `[[skill:${auth.id}]]`);
    await rest(`/skills/${auth.id}`, "DELETE");
    child = start();
    await until(() => texts.length === 2);
    assert.deepEqual(texts, ["auth was updated. Used by: api.", "auth was deleted. Used by: api, cli."]);
  } finally {
    child.kill();
    chat.close();
  }
});

test("the example consumer tells a team of the skills that it names in a used vault", async () => {
  const vault = async () => (await rest("/vaults", "POST", { slug: `v-${randomUUID().slice(0, 8)}` })).id;
  const [team, first, second] = [await vault(), await vault(), await vault()];
  const add = (vaultId, slug, skillMarkdown = "") => rest("/skills", "POST", { vaultId, slug, name: slug, description: "d", skillMarkdown });
  const [deploy, hidden] = [await add(first, "deploy"), await add(second, "deploy"), await add(first, "roll-out")];
  await add(team, "release", "Use the `deploy` skill.");
  for (const used of [first, second]) {
    await fetch(`${url}/api/v1/vaults/${team}/uses/${used}`, { method: "PUT", headers: { authorization: `Bearer ${token}` } });
  }
  const texts = [];
  const chat = createServer(async (request, response) => {
    texts.push(JSON.parse((await once(request, "data"))[0]).text);
    response.end();
  }).listen(0, "127.0.0.1");
  await once(chat, "listening");
  const state = `${mkdtempSync(`${tmpdir()}/notify-`)}/state.json`;
  const example = fileURLToPath(new URL("../examples/consumer/notify.js", import.meta.url));
  const child = spawn("node", [example, team, `http://127.0.0.1:${chat.address().port}`, state], { stdio: "inherit" });
  const known = () => (existsSync(state) ? JSON.parse(readFileSync(state, "utf8")).skills : {});
  try {
    await until(() => known()[deploy.id] && known()[hidden.id]);
    await rest(`/skills/${hidden.id}`, "DELETE");
    await until(() => !known()[hidden.id]);
    await rest(`/skills/${deploy.id}/deprecate`, "POST", { use: "roll-out" });
    await rest(`/skills/${deploy.id}`, "DELETE");
    await until(() => texts.length === 2);
    assert.deepEqual(texts, ["deploy was deprecated (use roll-out instead). Used by: release.", "deploy was deleted (use roll-out instead). Used by: release."]);
  } finally {
    child.kill();
    chat.close();
  }
});

test("a stock client that reads only the graph topic has the same pairs as REST", async () => {
  const samples = fileURLToPath(new URL("../../shared/named-references", import.meta.url));
  // Each collection gets a vault of its own, since two of them have a skill of the same name.
  const collections = existsSync(samples)
    ? readdirSync(samples, { withFileTypes: true }).filter((entry) => entry.isDirectory()).map((entry) => `${samples}/${entry.name}`)
    : [fileURLToPath(new URL("../examples/skills", import.meta.url))];
  for (const collection of collections) await compareGraphWithRest(collection);
});

async function compareGraphWithRest(collection) {
  const slug = `v-${randomUUID().slice(0, 8)}`;
  const { id: vaultId } = await rest("/vaults", "POST", { slug });
  const launcher = fileURLToPath(new URL("../skillstream", import.meta.url));
  execFileSync(launcher, ["import", collection, "--vault", slug], { stdio: "pipe" });
  const { sequence } = (await rest("/vaults")).items.find((vault) => vault.id === vaultId);

  const registry = new (stock("@kafkajs/confluent-schema-registry").SchemaRegistry)({ host: `${url}/registry` });
  const consumer = new (stock("kafkajs").Kafka)({ brokers: [broker], logLevel: 0 }).consumer({ groupId: randomUUID(), maxWaitTimeInMs: 200 });
  const entries = new Map();
  await consumer.subscribe({ topic: "skillstream.graph", fromBeginning: true });
  await consumer.run({
    eachMessage: async ({ message: { key, value } }) => (value ? entries.set(String(key), await registry.decode(value)) : entries.delete(String(key))),
  });
  await until(() => entries.get(`${vaultId}/head`)?.sequence >= sequence).finally(() => consumer.disconnect());
  const slugOf = (id) => entries.get(`${vaultId}/node/${id}`).node.slug;
  const edges = [...entries.values()].filter((entry) => entry.vaultId === vaultId && entry.edge).map((entry) => entry.edge);

  const { nodes, edges: links } = await rest(`/graph?vault=${slug}`);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const expected = links.map((link) => `link ${[link.source, link.target].map((id) => byId.get(byId.get(id).skillId).slug).join(" ")}`);
  for (let cursor = ""; cursor !== null; ) {
    const page = await rest(`/vaults/${slug}/named-references?limit=1000${cursor && `&cursor=${cursor}`}`);
    expected.push(...page.items.map((named) => `named ${named.sourceSlug} ${named.targetSlug}`));
    cursor = page.nextCursor;
  }
  assert.ok(expected.length > 0);
  const found = edges.flatMap((edge) => Array(edge.count).fill(`${edge.basis === "named" ? "named" : "link"} ${slugOf(edge.source)} ${slugOf(edge.target)}`));
  assert.deepEqual(found.sort(), expected.sort());
}

async function newUser() {
  const name = `u-${randomUUID().slice(0, 8)}`;
  const body = JSON.stringify({ name, email: `${name}@example.com` });
  const answer = await fetch(`${url}/api/v1/users`, { method: "POST", headers: { authorization: `Bearer ${token}`, "content-type": "application/json" }, body });
  return { email: `${name}@example.com`, client: clientOf((await answer.json()).token) };
}

test("a share is read without a token, stays frozen, and is imported", async () => {
  const base = await create("Base", { resources: [file("a.md", "A")] });
  const root = await create("Root", { skillMarkdown: `[[skill:${base.id}]]` });
  assert.deepEqual((await skills.previewShare.query({ skillId: root.id })).stats, { skills: 2, resources: 1, links: 1 });
  const share = await skills.createShare.mutate({ skillId: root.id });
  await skills.update.mutate({ id: base.id, name: "Changed" });
  const open = clientOf(null).skills;
  const shown = await open.getShareById.query({ ...share, skillId: base.id });
  assert.deepEqual([shown.rootSkill.name, shown.activeSkill.name, shown.activeSkill.resources[0].content], ["Root", "Base", "A"]);
  assert.deepEqual((await open.getShareInstallPackage.query(share)).skills.map((skill) => skill.id), [root.id, base.id]);
  assert.deepEqual((await open.graphForShare.query(share)).nodes.map((node) => node.vault), [null, null, null]);
  assert.equal((await (await newUser()).client.skills.importShare.mutate(share)).importedSkills, 2);
  await skills.delete.mutate({ id: root.id });
  await assert.rejects(open.getShareById.query(share), /Shared skill not found/);
});

test("a new vault's owner invites one who accepts and one who declines", async () => {
  const [owner, keen, shy] = await Promise.all([newUser(), newUser(), newUser()]);
  const { id: vaultId, bootstrapStatus } = await vaults.createEnterprise.mutate({ name: `Team ${randomUUID()}`, defaultAdminEmail: owner.email });
  assert.equal(bootstrapStatus, "membership_created");
  await owner.client.vaults.updateColor.mutate({ vaultId, color: "#123456" });
  const [first, second] = await Promise.all([keen, shy].map(({ email }) => owner.client.vaults.inviteMember.mutate({ vaultId, email })));
  assert.deepEqual(await keen.client.vaults.invitations.listPending.query(), [{ ...first, vaultColor: "#123456" }]);
  await assert.rejects(shy.client.vaults.invitations.acceptInvitation.mutate({ invitationId: first.id }), /does not match/);
  await keen.client.vaults.invitations.acceptInvitation.mutate({ invitationId: first.id });
  assert.equal((await shy.client.vaults.invitations.declineInvitation.mutate({ invitationId: second.id })).status, "declined");
  assert.deepEqual((await owner.client.vaults.members.list.query({ vaultId })).map((member) => member.role).sort(), ["member", "owner"]);
  await assert.rejects(keen.client.vaults.inviteMember.mutate({ vaultId, email: shy.email }), /Owner or admin role required/);
  await assert.rejects(vaults.createEnterprise.mutate({ name: first.vaultSlug, defaultAdminEmail: shy.email }), /Vault slug already exists/);
  assert.deepEqual(await keen.client.hasActivated.query(), { activated: false });
  await keen.client.completeOnboarding.mutate();
  assert.deepEqual(await keen.client.hasActivated.query(), { activated: true });
});

test("a stock client decodes each kind of fact header with the registry", async () => {
  await skills.createShare.mutate({ skillId: (await create("Shared")).id });
  const { SchemaRegistry } = stock("@kafkajs/confluent-schema-registry");
  const { Kafka, logLevel } = stock("kafkajs");
  const registry = new SchemaRegistry({ host: `${url}/registry` });
  const consumer = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING }).consumer({ groupId: randomUUID() });
  await consumer.subscribe({ topic: "skillstream.events", fromBeginning: true });
  const headers = {};
  await new Promise((found) =>
    consumer.run({
      eachMessage: async ({ message }) => {
        Object.assign(headers, message.headers);
        if (headers["skillstream.fact"] && headers["skillstream.facts"]) found();
      },
    }),
  );
  await consumer.disconnect();
  const [fact] = [headers["skillstream.fact"]].flat();
  const kind = (await registry.decode(fact)).constructor.name;
  assert.equal(await registry.getLatestSchemaId(`dev.skillstream.fact.${kind}`), fact.readInt32BE(1));
  // The released header starts with a marker and a fingerprint, in place of a schema id.
  const list = await registry.getSchema(await registry.getLatestSchemaId("dev.skillstream.fact.FactList"));
  assert.ok(list.fromBuffer(headers["skillstream.facts"].subarray(10)).facts.length > 0);
});

test("a stock client decodes the usage topic, and what it sends there counts once", async () => {
  const skill = await create("Used");
  const { id: userId, personalVaultId: vaultId } = await rest("/me");
  await rest("/usage", "POST", { uses: [{ id: "first", skill: skill.id, version: 1, agent: "claude", how: "invoked" }] });
  const registry = new (stock("@kafkajs/confluent-schema-registry").SchemaRegistry)({ host: `${url}/registry` });
  const kafka = new (stock("kafkajs").Kafka)({ brokers: [broker], logLevel: 0 });
  const consumer = kafka.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 200 });
  const uses = [];
  await consumer.subscribe({ topic: "skillstream.usage", fromBeginning: true });
  await consumer.run({ eachMessage: async ({ message }) => uses.push(await registry.decode(message.value)) });
  await until(() => uses.some((use) => use.skillId === skill.id)).finally(() => consumer.disconnect());
  const { time, ...use } = uses.find((one) => one.skillId === skill.id);
  assert.deepEqual(use, { id: "first", vaultId, skillId: skill.id, version: 1, userId, agent: "claude", how: "invoked" });

  const schemaId = await registry.getLatestSchemaId("skillstream.usage-value");
  const values = await Promise.all(["first", "second", "second"].map((id) => registry.encode(schemaId, { ...use, id, time })));
  values.push(await registry.encode(schemaId, { ...use, id: "last", time, how: "installed" }));
  const producer = kafka.producer();
  await producer.connect();
  await producer.send({ topic: "skillstream.usage", messages: values.map((value) => ({ key: vaultId, value })) }).finally(() => producer.disconnect());
  const figures = async () => (await rest(`/skills/${skill.id}/usage`)).items[0];
  await until(async () => (await figures()).installs === 1);
  assert.equal((await figures()).uses, 2);
});
