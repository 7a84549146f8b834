package org.biomil.benchmarks.speed;

/** The implementations that are timed. */
enum Contender {
  BIOMIL("biomil"),
  STOCK("stock DL4J layers"),
  PYTORCH("PyTorch"),
  ONNX("ONNX Runtime");

  final String title;

  Contender(String title) {
    this.title = title;
  }
}
