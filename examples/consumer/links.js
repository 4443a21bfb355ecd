// Edits a skill through Kafka and reads the link deltas that follow, with stock libraries only.
//   node links.js BOOTSTRAP-SERVER REGISTRY-URL VAULT-ID USER-ID SKILL-ID
import { randomUUID } from "node:crypto";
import { SchemaRegistry } from "@kafkajs/confluent-schema-registry";
import { Kafka, Partitioners, logLevel } from "kafkajs";

const [broker, host, vaultId, actor, skillId] = process.argv.slice(2);
const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });
const registry = new SchemaRegistry({ host });
const commandId = randomUUID();

// Avro's JSON form names the branch of a union. Fields that are left out take their defaults.
const changes = [
  {
    "dev.skillstream.command.SkillUpdated": { skillId, markdown: "See [[resource:new:notes.md]]." },
  },
  {
    "dev.skillstream.command.ResourceUpserted": { skillId, path: "notes.md", content: `Back to [[skill:${skillId}]].` },
  },
];
const schemaId = await registry.getLatestSchemaId("skillstream.commands-value");
const value = await registry.encode(schemaId, { commandId, vaultId, actor, changes });
const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
await producer.connect();
await producer.send({ topic: "skillstream.commands", messages: [{ key: vaultId, value }] });
await producer.disconnect();

// Without read_committed, a consumer would also see the records of aborted transactions.
const consumer = kafka.consumer({ groupId: `example-${commandId}`, readUncommitted: false, maxWaitTimeInMs: 200 });
await consumer.connect();
await consumer.subscribe({ topics: ["skillstream.link-deltas", "skillstream.outcomes"], fromBeginning: true });

// Folding the deltas from the start gives the whole link graph.
const links = new Map();
const ours = [];
let outcome;
await new Promise((resolve, reject) => {
  consumer.on(consumer.events.CRASH, (event) => reject(event.payload.error));
  consumer.run({
    async eachMessage({ topic, message }) {
      const record = await registry.decode(message.value);
      if (topic === "skillstream.link-deltas") {
        record.removed.forEach((link) => links.delete(link.id));
        record.added.forEach((link) => links.set(link.id, { source: record.source, ...link }));
        if (record.commandId === commandId) ours.push(record);
      } else if (record.commandId === commandId) {
        outcome = record;
      }
      if (outcome?.deltaCount === ours.length) resolve();
    },
  });
});
await consumer.disconnect();

console.log(`${outcome.status} at sequence ${outcome.sequence}`, ...outcome.problems.map((problem) => problem.message));
for (const { source, added, removed } of ours) {
  removed.forEach((link) => console.log(`- ${source.type} ${source.id} -> ${link.target.type} ${link.target.id}`));
  added.forEach((link) => console.log(`+ ${source.type} ${source.id} -> ${link.target.type} ${link.target.id}`));
}
console.log(`${links.size} links read so far`);
process.exitCode = outcome.status === "ACCEPTED" ? 0 : 1;
