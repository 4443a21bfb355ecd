// Tells a chat channel when a skill that a vault's skills depend on is changed, deprecated, renamed
// or deleted, whether it is in that vault or in one that the vault uses.
//   SKILLSTREAM_URL=... SKILLSTREAM_TOKEN=... node notify.js VAULT WEBHOOK-URL STATE-FILE
// It starts from a snapshot, and keeps the graph with its cursor in STATE-FILE. If it is killed
// between a message and the next save, it sends that message again; it never loses one.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";

const [vault, webhook, file] = process.argv.slice(2);
const { SKILLSTREAM_URL: url, SKILLSTREAM_TOKEN: token } = process.env;
const keyOf = (edge) => [edge.source, edge.target, edge.basis, edge.kind].join(" ");

function stop(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

async function get(path, headers = {}) {
  const answer = await fetch(`${url}/api/v1${path}`, { headers: { authorization: `Bearer ${token}`, ...headers } });
  if ([400, 401, 404].includes(answer.status)) stop(await answer.text());
  if (!answer.ok) throw new Error(`the server answered ${answer.status}`);
  return answer;
}

async function list(path, cursor) {
  const page = await (await get(cursor ? `${path}?cursor=${cursor}` : path)).json();
  return page.nextCursor ? [...page.items, ...(await list(path, page.nextCursor))] : page.items;
}

// The join with dangling names: a name that the vault lacks means the skill with that slug in the
// first used vault that has one, and OTHER:slug means the one in OTHER.
async function namersOf(state, home, skill) {
  const uses = await list(`/vaults/${home}/uses`);
  const used = uses.find((use) => use.id === skill.vault);
  if (!used) return [];
  const holders = Object.values(state.skills).filter((other) => other.slug === skill.slug);
  const first = uses.find((use) => holders.some((holder) => holder.vault === use.id));
  const names = [`${used.slug}:${skill.slug}`, ...(first === used ? [skill.slug] : [])];
  return (await list(`/vaults/${home}/dangling-names`)).filter((place) => names.includes(place.name)).map((place) => place.sourceSlug);
}

// The skills of the vault that depended on a skill before the command.
async function dependentsOf(state, home, id) {
  const skill = state.skills[id];
  const linking = Object.values(state.edges).filter((edge) => edge.to === id && edge.from !== id).map((edge) => state.skills[edge.from].slug);
  const naming = skill && skill.vault !== home ? await namersOf(state, home, skill) : [];
  return [...new Set([...linking, ...naming])].sort();
}

function describe(node, before) {
  if (node.previousSlug) return `${node.previousSlug} was renamed to ${node.slug}`;
  const instead = node.replacedBy ? ` (use ${node.replacedBy} instead)` : "";
  const deprecated = node.action === "updated" && node.deprecated && !before?.deprecated;
  return `${node.slug} was ${deprecated ? "deprecated" : node.action}${instead}`;
}

// Applies the records of one command, or of the snapshot, and returns the messages that it calls for.
async function apply(state, home, records) {
  const messages = [];
  const skillsIn = (record) => record.nodes.filter((node) => node.type === "skill");
  for (const record of records.filter(({ cause }) => cause !== "snapshot")) {
    for (const node of skillsIn(record)) {
      const dependents = await dependentsOf(state, home, node.id);
      const commit = record.source ? ` in ${record.source.commit.slice(0, 8)}` : "";
      if (dependents.length) messages.push(`${describe(node, state.skills[node.id])}${commit}. Used by: ${dependents.join(", ")}.`);
    }
  }
  for (const record of records) {
    for (const node of skillsIn(record)) {
      state.skills[node.id] = { vault: record.vaultId, slug: node.slug, deprecated: node.deprecated };
      if (node.action === "deleted") delete state.skills[node.id];
    }
    if (record.vaultId !== home) continue;
    record.removed.forEach((edge) => delete state.edges[keyOf(edge)]);
    record.added.forEach((edge) => (state.edges[keyOf(edge)] = { from: edge.sourceSkillId, to: edge.targetSkillId }));
  }
  return messages;
}

async function post(text) {
  const answer = await fetch(webhook, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify({ text }) });
  if (!answer.ok) throw new Error(`the webhook answered ${answer.status}`);
}

async function follow() {
  const home = (await list("/vaults")).find(({ id, slug }) => [id, slug].includes(vault))?.id ?? stop(`there is no vault ${vault}`);
  const saved = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : {};
  const state = saved.skills ? saved : { skills: {}, edges: {} };
  const feed = await get("/graph-changes?snapshot=true", state.cursor ? { "last-event-id": state.cursor } : {});
  const body = Readable.fromWeb(feed.body);
  const lines = createInterface({ input: body });
  body.on("error", () => lines.close());
  let records = [];
  let cursor;
  try {
    for await (const line of lines) {
      if (line.startsWith("id: ")) cursor = line.slice(4);
      if (line.startsWith("data: ")) records.push(JSON.parse(line.slice(6)));
      // An empty line ends an event. A command may take several, and those of other vaults may come
      // between them. A snapshot has a cursor only at its end.
      const open = new Map(records.map((record) => [record.vaultId, !record.last]));
      if (line !== "" || [...open.values()].includes(true) || !cursor || (cursor === state.cursor && !records.length)) continue;
      for (const text of await apply(state, home, records)) await post(text);
      records = [];
      state.cursor = cursor;
      writeFileSync(`${file}.next`, JSON.stringify(state));
      renameSync(`${file}.next`, file);
    }
  } finally {
    body.destroy();
  }
}

for (;;) {
  await follow().catch((error) => console.error(`${error.message}; trying again`));
  await sleep(2000);
}
