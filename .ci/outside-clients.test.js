// Unmodified clients from npm against a running server: Confluent's serializers, eventsource and Redocly.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { EventSource } from "eventsource";

const require = createRequire(import.meta.url);
// The example producer installs the Kafka client.
const { Kafka, Partitioners, logLevel } = createRequire(new URL("../examples/producer/", import.meta.url))("kafkajs");
const { SKILLSTREAM_URL: url, SKILLSTREAM_TOKEN: token, KAFKA: broker } = process.env;
const authorization = `Bearer ${token}`;
const patience = { timeout: 120_000 };

async function rest(path, body) {
  const headers = { authorization, "content-type": "application/json" };
  const answer = await fetch(`${url}/api/v1${path}`, { method: body ? "POST" : "GET", headers, body: JSON.stringify(body) });
  assert.ok(answer.ok, `${path}: ${answer.status}`);
  return answer.json();
}

/** A new vault with one skill, and a way to add skills that mention it. */
async function newVault() {
  const { id: vaultId } = await rest("/vaults", { slug: `v-${randomUUID().slice(0, 8)}` });
  const add = async (slug, skillMarkdown) => (await rest("/skills", { vaultId, slug, name: slug, description: "d", skillMarkdown })).id;
  const target = await add("target", "");
  return { vaultId, target, addSource: (slug) => add(slug, `[[skill:${target}]]`) };
}

// Version 1.9 first asks for a path that the registry lacks, and falls back only on a 404 in Confluent's own form.
for (const name of ["schemaregistry-1.9", "@confluentinc/schemaregistry"]) {
  test(`${name} writes a command and reads its link delta`, patience, async (t) => {
    const { AvroDeserializer, AvroSerializer, SchemaRegistryClient, SerdeType } = require(name);
    const registry = new SchemaRegistryClient({ baseURLs: [`${url}/registry`] });
    const { vaultId, target } = await newVault();
    const commandId = randomUUID();
    const created = { slug: "source", name: "Source", description: "d", markdown: `[[skill:${target}]]` };
    const command = { commandId, vaultId, actor: (await rest("/me")).id, changes: [{ "dev.skillstream.command.SkillCreated": created }] };
    const value = await new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true }).serialize("skillstream.commands", command);

    const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });
    const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
    const consumer = kafka.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 200 });
    t.after(() => Promise.all([producer.disconnect(), consumer.disconnect()]));
    await producer.connect();
    await producer.send({ topic: "skillstream.commands", messages: [{ key: vaultId, value }] });
    await consumer.subscribe({ topic: "skillstream.link-deltas", fromBeginning: true });
    const record = await new Promise((found) => consumer.run({ eachMessage: async ({ message }) => String(message.key) === vaultId && found(message) }));

    const delta = await new AvroDeserializer(registry, SerdeType.VALUE, {}).deserialize("skillstream.link-deltas", record.value);
    assert.deepEqual([delta.commandId, delta.added.map((link) => link.target.id)], [commandId, [target]]);
  });
}

/** Reads a feed through a proxy on loopback, which can cut the connection and keep the reader out for a while. */
async function follow(t, path) {
  const server = new URL(url);
  const sockets = new Set();
  let admitted = Promise.resolve();
  const proxy = createServer(async (reader) => {
    reader.on("error", () => {});
    await admitted;
    const upstream = connect(server.port, server.hostname).on("error", () => reader.destroy());
    sockets.add(reader).add(upstream);
    reader.pipe(upstream).pipe(reader);
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  const cut = () => sockets.forEach((socket) => socket.destroy());

  const resumedFrom = [];
  const source = new EventSource(`http://127.0.0.1:${proxy.address().port}/api/v1${path}`, {
    fetch: (address, init) => {
      resumedFrom.push(init.headers["Last-Event-ID"]);
      return fetch(address, { ...init, headers: { ...init.headers, authorization } });
    },
  });
  t.after(() => {
    source.close();
    cut();
    proxy.close();
  });
  const texts = [];
  const arrivals = new EventEmitter();
  source.onmessage = ({ data }) => arrivals.emit("message", texts.push(data));
  await once(source, "cursor");

  return {
    resumedFrom,
    async whileCut(write) {
      cut();
      admitted = write();
      return admitted;
    },
    /** Every message, once one of them holds this id. */
    async through(id) {
      while (!texts.some((text) => text.includes(id))) await once(arrivals, "message");
      assert.ok(!texts.includes(""), "onmessage saw an empty event");
      return texts.map((text) => JSON.parse(text));
    },
  };
}

/** Cuts the feed twice: before its first change, when the reader has only a bare cursor, and after one. */
async function cutTwice(feed, addSource) {
  const first = await feed.whileCut(() => addSource("first"));
  await feed.through(first);
  const second = await feed.whileCut(() => addSource("second"));
  const last = await addSource("last");
  const messages = await feed.through(last);
  assert.deepEqual(feed.resumedFrom.map(Boolean), [false, true, true]);
  return { written: [first, second, last], messages };
}

test("eventsource resumes the graph's changes with no gap and no second snapshot", patience, async (t) => {
  const { vaultId, target, addSource } = await newVault();
  // The graph follows the log a little later, and the snapshot must hold the target.
  await (await follow(t, `/graph-changes?vault=${vaultId}&from=start`)).through(target);
  const feed = await follow(t, `/graph-changes?vault=${vaultId}&snapshot=true`);

  const { written, messages } = await cutTwice(feed, addSource);

  const nodes = messages.flatMap((change) => change.nodes.map((node) => `${change.cause} ${node.id}`));
  assert.deepEqual(nodes, [`snapshot ${target}`, ...written.map((id) => `command ${id}`)]);
});

test("eventsource resumes the link deltas with no gap and no repeat", patience, async (t) => {
  const { vaultId, addSource } = await newVault();

  const { written, messages } = await cutTwice(await follow(t, `/link-deltas?vault=${vaultId}`), addSource);

  assert.deepEqual(messages.map((delta) => delta.source.id), written);
});

test("Redocly's default rules find no error in the OpenAPI document", patience, async (t) => {
  const cwd = mkdtempSync(`${tmpdir()}/openapi-`);
  t.after(() => rmSync(cwd, { recursive: true }));
  writeFileSync(`${cwd}/openapi.json`, await (await fetch(`${url}/openapi.json`)).text());
  const redocly = fileURLToPath(new URL("node_modules/.bin/redocly", import.meta.url));
  const env = { ...process.env, REDOCLY_TELEMETRY: "off", REDOCLY_SUPPRESS_UPDATE_NOTICE: "true" };

  const lint = spawnSync(process.execPath, [redocly, "lint", "openapi.json", "--format=summary"], { cwd, env, encoding: "utf8" });

  t.diagnostic(lint.stdout + lint.stderr);
  assert.equal(lint.status, 0);
});
