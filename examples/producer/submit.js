// Edits a skill through Kafka and prints the outcome, with stock libraries only.
//   node submit.js BOOTSTRAP-SERVER REGISTRY-URL VAULT-ID USER-ID SKILL-ID [PROPOSAL-TITLE]
import { randomUUID } from "node:crypto";
import { SchemaRegistry } from "@kafkajs/confluent-schema-registry";
import { Kafka, Partitioners, logLevel } from "kafkajs";

const [broker, host, vaultId, actor, skillId, title] = process.argv.slice(2);
const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });
const registry = new SchemaRegistry({ host });
const commandId = randomUUID();

// Each change is wrapped in the name of its branch of the union. Fields that are left out take their defaults.
const changes = [
  { "dev.skillstream.command.SkillUpdated": { skillId, markdown: "See [[resource:new:notes.md]]." } },
  { "dev.skillstream.command.ResourceUpserted": { skillId, path: "notes.md", content: `Back to [[skill:${skillId}]].` } },
];
// As the last change, this has the others stored for a review, and not applied.
if (title) changes.push({ "dev.skillstream.command.ChangesProposed": { title } });
const schemaId = await registry.getLatestSchemaId("skillstream.commands-value");
const value = await registry.encode(schemaId, { commandId, vaultId, actor, changes });
const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
await producer.connect();
await producer.send({ topic: "skillstream.commands", messages: [{ key: vaultId, value }] });
await producer.disconnect();

// Without read_committed, a consumer would also see the records of aborted transactions.
const consumer = kafka.consumer({ groupId: `example-${commandId}`, readUncommitted: false, maxWaitTimeInMs: 200 });
await consumer.subscribe({ topic: "skillstream.outcomes", fromBeginning: true });
const answer = await new Promise((resolve, reject) => {
  consumer.on(consumer.events.CRASH, (event) => reject(event.payload.error));
  consumer.run({ eachMessage: async ({ message }) => String(message.key) === commandId && resolve(message) });
});
await consumer.disconnect();

const outcome = await registry.decode(answer.value);
const details = await registry.decode(answer.headers["skillstream.details"]);
console.log(`${outcome.status} at sequence ${outcome.sequence}, with ${outcome.deltaCount} link deltas`);
if (title && outcome.status === "ACCEPTED") console.log(`proposal ${outcome.ids.at(-1)} waits for a review`);
details.versions.forEach((skill) => console.log(`skill ${skill.skillId} is at version ${skill.version}`));
details.warnings.forEach((warning) => console.log(`warning: ${warning.message}`));
outcome.problems.forEach((problem, index) => console.log(`change ${details.refusedChanges[index]}: ${problem.message}`));
process.exitCode = outcome.status === "ACCEPTED" ? 0 : 1;
