package org.biomil.inference;

import java.nio.file.Path;
import org.biomil.data.internal.files.AtomicFiles;
import org.biomil.inference.internal.Dl4jZip;
import org.biomil.inference.internal.FittedModel;
import org.biomil.inference.internal.OnnxModel;

/** Writes a model for other runtimes. Files are written atomically. */
public final class Export {
  private Export() {}

  /**
   * Writes an ONNX model of opset 17, with its preprocessing, ensemble and calibration.
   *
   * @throws org.biomil.data.BadInputException naming a family or setting that ONNX cannot express
   */
  public static void onnx(Model model, Path file) {
    byte[] bytes = OnnxModel.bytes(FittedModel.of(model));
    AtomicFiles.write(file, out -> out.write(bytes));
  }

  /**
   * Writes an ONNX model of opset 17 that needs no Java in front of it or behind it. Its inputs are
   * one {@code signal}, gaps and all, and its {@code rate}; the check for unusable signal and beat
   * finding are inside. It adds the label, the events and the usable share to the outputs of {@link
   * #onnx}. A model of feature vectors takes one bag's {@code features}, and adds the label.
   *
   * @throws org.biomil.data.BadInputException naming a family or setting that ONNX cannot express
   */
  public static void onnxRaw(Model model, Path file) {
    byte[] bytes = OnnxModel.rawBytes(FittedModel.of(model));
    AtomicFiles.write(file, out -> out.write(bytes));
  }

  /**
   * Writes one trained graph as a zip for DL4J's {@code ModelSerializer}. It holds neither
   * preprocessing nor calibration, and restoring it needs biomil's layers on the class path.
   *
   * @param member which network of an ensemble, from 1
   */
  public static void dl4j(Model model, int member, Path file) {
    byte[] bytes = Dl4jZip.bytes(FittedModel.of(model), member);
    AtomicFiles.write(file, out -> out.write(bytes));
  }
}
