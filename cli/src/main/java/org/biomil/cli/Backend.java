package org.biomil.cli;

import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.biomil.training.internal.UnavailableException;
import org.nd4j.linalg.factory.Nd4j;

/** Where ND4J computes. The launcher has chosen the class path; this checks that it can work. */
enum Backend {
  CPU,
  CUDA;

  private static final String CUDA_BACKEND = "org/nd4j/linalg/jcublas/JCublasBackend.class";

  /** The numbers of {@code cudaDevAttrComputeCapabilityMajor} and {@code Minor}. */
  private static final int CAPABILITY_MAJOR = 75;

  private static final int CAPABILITY_MINOR = 76;

  /** Fails with one plain message unless this backend can be used. */
  void require() {
    if (this == CUDA) {
      if (!hasDriver()) {
        throw new UnavailableException(
            "--backend cuda needs an NVIDIA GPU and its driver, and found none; use --backend cpu");
      }
      startCuda();
    }
  }

  static void startCuda() {
    if (Backend.class.getClassLoader().getResource(CUDA_BACKEND) == null) {
      throw new UnavailableException(
          "the CUDA libraries are missing; build lib/cuda with 'mvn -Pcuda package' (see docs/cuda.md)");
    }
    try {
      // CUDA is asked before ND4J asks it, which would print a stack trace.
      requireDevices(Class.forName("org.bytedeco.cuda.global.cudart"));
      Class.forName("org.bytedeco.cuda.global.cublas");
      Class.forName("org.bytedeco.cuda.global.cusolver");
      if (Nd4j.getEnvironment().isCPU()) {
        throw new UnavailableException(
            "ND4J chose its CPU backend; take lib/cpu off the class path");
      }
    } catch (LinkageError | ReflectiveOperationException e) {
      throw new UnavailableException(
          "CUDA did not start; it needs the driver, and CUDA 11.6 with cuBLAS and cuSOLVER on the library path ("
              + ExceptionUtils.getRootCause(e).getMessage()
              + ")",
          e);
    }
  }

  /** Fails unless {@code cudart}, CUDA's runtime, shows devices and ND4J has code for each. */
  static void requireDevices(Class<?> cudart) throws ReflectiveOperationException {
    int[] devices = {0};
    Object status =
        cudart.getMethod("cudaGetDeviceCount", int[].class).invoke(null, (Object) devices);
    if (devices[0] < 1) {
      throw new UnavailableException(
          "CUDA finds no device (status " + status + "); see nvidia-smi and CUDA_VISIBLE_DEVICES");
    }
    Method attribute =
        cudart.getMethod("cudaDeviceGetAttribute", int[].class, int.class, int.class);
    for (int device = 0; device < devices[0]; device++) {
      int[] major = {0};
      int[] minor = {0};
      attribute.invoke(null, major, CAPABILITY_MAJOR, device);
      attribute.invoke(null, minor, CAPABILITY_MINOR, device);
      // A device that does not answer is left for ND4J to try.
      if (major[0] > 0 && !hasCodeFor(major[0], minor[0])) {
        throw new UnavailableException(
            "GPU "
                + device
                + " has compute capability "
                + major[0]
                + "."
                + minor[0]
                + ", and ND4J runs only on 3.7 to 8.9 (Tesla K80 to A100 and RTX 40, not H100 or later);"
                + " pick another with CUDA_VISIBLE_DEVICES, or use --backend cpu");
      }
    }
  }

  /**
   * ND4J's binary has code for sm_37 to sm_86, and no PTX to compile for other cards. Code also
   * runs on the later minor versions of its major one.
   */
  private static boolean hasCodeFor(int major, int minor) {
    return major == 3 ? minor >= 7 : major > 3 && major <= 8;
  }

  /** Looks for what the driver leaves on Linux, in a container, under WSL and on Windows. */
  private static boolean hasDriver() {
    return Stream.of(
            "/proc/driver/nvidia",
            "/dev/nvidiactl",
            "/dev/dxg",
            System.getenv("SystemRoot") + "/System32/nvcuda.dll")
        .anyMatch(file -> Files.exists(Path.of(file)));
  }
}
