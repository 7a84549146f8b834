// node predict.js MODEL.onnx RECORDING.csv
import { readFileSync } from "node:fs";
import * as ort from "onnxruntime-web";
import { predict, readCsv } from "./biomil.js";

const [model, recording] = process.argv.slice(2);
if (!recording) {
  console.error("usage: node predict.js MODEL.onnx RECORDING.csv");
  process.exit(2);
}
ort.env.wasm.numThreads = 1;
const session = await ort.InferenceSession.create(readFileSync(model));
const { channels, rate } = readCsv(readFileSync(recording, "utf8"));
console.log(JSON.stringify(await predict(ort, session, channels, rate), null, 2));
