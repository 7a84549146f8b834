package org.biomil.data.internal.mat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.SignalLimits;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5File;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;

/** Loads whole MAT files through MFL, which on its own trusts every size that a file states. */
public final class MatFiles {
  private static final long MAX_BYTES = 1L << 30;

  private static final BufferAllocator HEAP =
      new BufferAllocator() {
        @Override
        public ByteBuffer allocate(int bytes) {
          return ByteBuffer.allocate(bytes);
        }

        @Override
        public void release(ByteBuffer buffer) {}
      };

  private MatFiles() {}

  /**
   * All variables of {@code file}, on the heap, so that the result needs no closing. Objects of
   * {@code classdef} classes stay opaque.
   *
   * @throws BadInputException if it is damaged, of another version, or too large
   */
  public static Mat5File read(Path file) {
    long limit = Math.min(MAX_BYTES, Runtime.getRuntime().maxMemory() / 2);
    SignalLimits.within(file, "unpacked size in bytes", MatIndex.of(file).bytes(), 0, limit);
    try (Source source = Sources.wrapInputStream(Bytes.stream(file, 0))) {
      return Mat5.newReader(source).setBufferAllocator(HEAP).disableSubsystemProcessing().readMat();
    } catch (IOException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw Bytes.unreadable(file, new IOException("damaged MAT file: " + cause.getMessage(), e));
    }
  }
}
