// Compares the answer of examples/onnx-web with biomil's, in the folder that .ci/onnx-web filled.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

const read = (name) => readFileSync(join(process.argv[2], name), "utf8");

function table(name) {
  const [header, ...rows] = read(name).trim().split(/\r?\n/).map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((column, c) => [column, row[c]])));
}

function assertClose(found, expected, what) {
  assert.ok(Math.abs(found - expected) < 1e-3, `${what}: expected ${expected}, found ${found}`);
}

const answer = JSON.parse(read("answer.json"));
const [bag] = table("bags.csv");
const events = table("events.csv");

assert.ok(events.length > 0 && bag.usable < 1, "the recording should have events and a gap");
assert.equal(answer.label, bag.prediction);
assertClose(answer.bag.V, bag.p_V, "the probability of V");
assertClose(answer.usable, bag.usable, "the usable share");
assert.deepEqual(answer.events.map((event) => event.label), events.map((event) => event.label));
events.forEach((event, e) => {
  assertClose(answer.events[e].time, event.time, `the time of event ${e + 1}`);
  assertClose(answer.events[e].score, event.score, `the score of event ${e + 1}`);
});
console.log(`onnxruntime-web gives biomil's label, usable share and ${events.length} events`);
