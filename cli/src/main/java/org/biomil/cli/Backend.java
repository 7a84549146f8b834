package org.biomil.cli;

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
      requireDevice();
      if (Nd4j.getEnvironment().isCPU()) {
        throw new UnavailableException(
            "ND4J chose its CPU backend; take lib/cpu off the class path");
      }
    } catch (LinkageError | ReflectiveOperationException e) {
      throw new UnavailableException(
          "CUDA did not start; it needs the driver, the CUDA 11.6 runtime and cuBLAS on the library path ("
              + ExceptionUtils.getRootCause(e).getMessage()
              + ")",
          e);
    }
  }

  /** Asks CUDA before ND4J does, which would print a stack trace. */
  private static void requireDevice() throws ReflectiveOperationException {
    int[] devices = {0};
    Object status =
        Class.forName("org.bytedeco.cuda.global.cudart")
            .getMethod("cudaGetDeviceCount", int[].class)
            .invoke(null, (Object) devices);
    if (devices[0] < 1) {
      throw new UnavailableException(
          "CUDA finds no device (status " + status + "); see nvidia-smi and CUDA_VISIBLE_DEVICES");
    }
    Class.forName("org.bytedeco.cuda.global.cublas");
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
