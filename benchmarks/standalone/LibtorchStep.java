package standalone;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.PointerScope;
import org.bytedeco.pytorch.Adam;
import org.bytedeco.pytorch.AdamOptions;
import org.bytedeco.pytorch.IValueVector;
import org.bytedeco.pytorch.JitModule;
import org.bytedeco.pytorch.NoGradGuard;
import org.bytedeco.pytorch.Tensor;
import org.bytedeco.pytorch.TensorVector;
import org.bytedeco.pytorch.global.torch;

/** Times the TorchScript modules that {@code torch_step.py} leaves in a case's folder. */
public final class LibtorchStep {
  private static final double LEARNING_RATE = 1e-7;
  private static final int LEAST_RUNS = 3;

  private LibtorchStep() {}

  /** Arguments: the case's folder, train or infer, threads and seconds. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    // Unless this is unpacked first, the dynamic linker finds the system's PyTorch instead.
    Loader.cacheResource(
        JitModule.class, Loader.getPlatform() + "/" + System.mapLibraryName("torch_cpu"));
    torch.set_num_threads(Integer.parseInt(args[2]));
    double seconds = Double.parseDouble(args[3]);
    JitModule inference = torch.load(folder.resolve("infer.pt").toString());
    Tensor output = infer(inference).contiguous();
    float[] values = new float[(int) output.numel()];
    output.data_ptr_float().get(values);
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Float.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(values);
    Files.write(folder.resolve("LIBTORCH.f32"), bytes.array());
    Runnable job = args[1].equals("train") ? training(folder) : () -> infer(inference);
    repeat(job, seconds / 2, 1);
    System.out.println("seconds" + repeat(job, seconds, LEAST_RUNS));
  }

  private static Tensor infer(JitModule module) {
    try (NoGradGuard guard = new NoGradGuard()) {
      return module.forward(new IValueVector()).toTensor();
    }
  }

  private static Runnable training(Path folder) {
    JitModule loss = torch.load(folder.resolve("train.pt").toString());
    TensorVector parameters = new TensorVector();
    var list = loss.parameters();
    for (var at = list.begin(); at.notEquals(list.end()); at.increment()) {
      parameters.push_back(at.multiply());
    }
    Adam adam = new Adam(parameters, new AdamOptions(LEARNING_RATE));
    return () -> {
      adam.zero_grad();
      loss.forward(new IValueVector()).toTensor().backward();
      adam.step();
    };
  }

  private static String repeat(Runnable job, double budget, int leastRuns) {
    StringBuilder runs = new StringBuilder();
    double spent = 0;
    for (int run = 0; run < leastRuns || spent < budget; run++) {
      long start = System.nanoTime();
      try (PointerScope scope = new PointerScope()) {
        job.run();
      }
      double took = (System.nanoTime() - start) / 1e9;
      runs.append(' ').append(took);
      spent += took;
    }
    return runs.toString();
  }
}
