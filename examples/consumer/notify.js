// Tells a chat channel when a skill that other skills depend on is changed, renamed or deleted.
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

function dependentsOf(state, skillId) {
  const edges = Object.values(state.edges).filter((edge) => edge.to === skillId && edge.from !== skillId);
  return [...new Set(edges.map((edge) => state.slugs[edge.from]))].sort();
}

// Applies the records of one command, and returns the messages that it calls for.
function apply(state, records) {
  const skills = records.flatMap((record) => record.nodes).filter((node) => node.type === "skill");
  const messages = skills.flatMap((skill) => {
    const dependents = dependentsOf(state, skill.id);
    const what = skill.previousSlug ? `${skill.previousSlug} was renamed to ${skill.slug}` : `${skill.slug} was ${skill.action}`;
    const commit = records[0].source ? ` in ${records[0].source.commit.slice(0, 8)}` : "";
    return dependents.length ? [`${what}${commit}. Used by: ${dependents.join(", ")}.`] : [];
  });
  skills.forEach((skill) => (skill.action === "deleted" ? delete state.slugs[skill.id] : (state.slugs[skill.id] = skill.slug)));
  for (const { added, removed } of records) {
    removed.forEach((edge) => delete state.edges[keyOf(edge)]);
    added.forEach((edge) => (state.edges[keyOf(edge)] = { from: edge.sourceSkillId, to: edge.targetSkillId }));
  }
  return messages;
}

async function post(text) {
  const answer = await fetch(webhook, { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify({ text }) });
  if (!answer.ok) throw new Error(`the webhook answered ${answer.status}`);
}

async function follow() {
  const state = existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : { slugs: {}, edges: {} };
  const headers = { authorization: `Bearer ${token}`, ...(state.cursor && { "last-event-id": state.cursor }) };
  const feed = await fetch(`${url}/api/v1/graph-changes?snapshot=true&vault=${encodeURIComponent(vault)}`, { headers });
  if ([400, 401, 404].includes(feed.status)) {
    console.error(`error: ${await feed.text()}`);
    process.exit(1);
  }
  if (!feed.ok) throw new Error(`the server answered ${feed.status}`);
  const body = Readable.fromWeb(feed.body);
  const lines = createInterface({ input: body });
  body.on("error", () => lines.close());
  let records = [];
  let cursor;
  try {
    for await (const line of lines) {
      if (line.startsWith("id: ")) cursor = line.slice(4);
      if (line.startsWith("data: ")) records.push(JSON.parse(line.slice(6)));
      // An empty line ends an event, and a command may take several. A snapshot has a cursor only at its end.
      if (line !== "" || records.at(-1)?.last === false || !cursor || (cursor === state.cursor && !records.length)) continue;
      for (const text of apply(state, records)) await post(text);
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
