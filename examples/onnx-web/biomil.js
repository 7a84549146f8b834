// Runs a model from `biomil export --onnx X.onnx --raw`, in a browser or under Node.
// `ort` is the module onnxruntime-web, and `session` one of its InferenceSessions.

/** Predicts from one array of samples for each channel of the model, with NaN in gaps. */
export async function predict(ort, session, channels, rate) {
  const length = channels[0].length;
  const samples = new Float32Array(channels.length * length);
  channels.forEach((channel, c) => samples.set(channel, c * length));
  const out = await session.run({
    signal: new ort.Tensor("float32", samples, [1, channels.length, length]),
    rate: new ort.Tensor("float32", [rate], [1]),
  });
  const columns = out.columns.data;
  const events = Array.from({ length: out.events.dims[0] }, (_, e) => {
    const [time, column, score] = out.events.data.subarray(4 * e);
    return { time, label: columns[column], score };
  });
  return {
    label: out.label.data.join("|"), // Empty if too little of the signal is usable.
    bag: Object.fromEntries(columns.map((name, c) => [name, out.bag.data[c]])),
    usable: out.usable.data[0],
    events,
  };
}

/** Reads a table from `biomil convert`: `time` in seconds, then a column for each channel. */
export function readCsv(text) {
  const [header, ...rows] = text.trim().split(/\r?\n/).map((line) => line.split(","));
  if (header[0] !== "time" || header.length < 2 || rows.length < 2) {
    throw new Error("expected a table of samples whose columns are time and then the channels");
  }
  const [times, ...channels] = header.map((_, c) => rows.map((row) => parseFloat(row[c])));
  const rate = (times.length - 1) / (times.at(-1) - times[0]);
  return { channels, rate: Number(rate.toPrecision(6)) };
}
