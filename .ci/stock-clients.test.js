// Stock clients from npm against a running server: @trpc/client, and the KafkaJS example.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { createTRPCClient, httpBatchLink } from "@trpc/client";

const { SKILLSTREAM_URL: url, SKILLSTREAM_TOKEN: token, KAFKA: broker } = process.env;
const { skills, me } = createTRPCClient({
  links: [httpBatchLink({ url: `${url}/trpc`, headers: { authorization: `Bearer ${token}` } })],
});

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

test("the KafkaJS example submits two changes and reads their deltas", async () => {
  const [skill, { user }] = await Promise.all([create("Docker"), me.query()]);
  const example = fileURLToPath(new URL("../examples/consumer/links.js", import.meta.url));
  const output = execFileSync("node", [example, broker, `${url}/registry`, skill.vault.id, user.id, skill.id], { timeout: 60_000 });
  const notes = (await skills.getById.query({ id: skill.id })).resources[0].id;
  assert.deepEqual(String(output).split("\n").slice(1, 3), [
    `+ SKILL ${skill.id} -> RESOURCE ${notes}`,
    `+ RESOURCE ${notes} -> SKILL ${skill.id}`,
  ]);
});
