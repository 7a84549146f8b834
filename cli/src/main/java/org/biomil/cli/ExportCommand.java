package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.inference.Export;
import org.biomil.inference.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Write a model for ONNX Runtime or for plain Deeplearning4j.",
    footer = "  biomil export pvc.biomil --onnx pvc.onnx --raw")
@SuppressWarnings("NullAway.Init")
final class ExportCommand extends Action {
  @Parameters(index = "0", paramLabel = "MODEL", description = "A model file.")
  @Reads
  private Path model;

  @Option(
      names = "--onnx",
      paramLabel = "X.onnx",
      description = "Write the whole model, with its preprocessing and calibration.")
  @Writes
  private @Nullable Path onnx;

  @Option(
      names = "--raw",
      description =
          "Put beat finding, the check for unusable signal, the label and the events in the"
              + " ONNX graph too, so that it needs no Java.")
  private boolean raw;

  @Option(
      names = "--dl4j",
      paramLabel = "X.zip",
      description = "Write the trained graph alone, for ModelSerializer.")
  @Writes
  private @Nullable Path dl4j;

  @Option(
      names = "--member",
      paramLabel = "N",
      description = "The ensemble member that --dl4j writes (default: 1).")
  private @Nullable Integer member;

  @Override
  void run(Console console) {
    if (onnx == null && dl4j == null) {
      throw new BadInputException("give --onnx X.onnx, --dl4j X.zip or both");
    } else if (member != null && dl4j == null) {
      throw new BadInputException("--member goes with --dl4j; an ONNX file holds every member");
    } else if (raw && onnx == null) {
      throw new BadInputException("--raw goes with --onnx X.onnx");
    }
    Map<String, Object> written = new LinkedHashMap<>();
    try (Model loaded = Model.load(model)) {
      if (onnx != null) {
        if (raw) {
          Export.onnxRaw(loaded, onnx);
        } else {
          Export.onnx(loaded, onnx);
        }
        written.put("onnx", onnx.toString());
      }
      if (dl4j != null) {
        Export.dl4j(loaded, member == null ? 1 : member, dl4j);
        written.put("dl4j", dl4j.toString());
      }
    }
    console.result(written);
  }
}
