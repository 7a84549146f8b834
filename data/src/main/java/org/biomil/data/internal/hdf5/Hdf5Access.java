package org.biomil.data.internal.hdf5;

import io.jhdf.HdfFile;
import java.net.URI;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.signals.Bytes;
import org.biomil.data.internal.signals.SourceChannel;
import org.biomil.data.internal.table.Table;

/**
 * Stands between jHDF and a file. The library trusts what a file states and reports damage with
 * failures of every kind, so each use has a budget of reads and ends as bad input if it fails.
 */
final class Hdf5Access {
  /** What a read costs at least, in bytes, so that a loop of tiny reads also ends soon. */
  private static final int READ_COST = 64;

  private static final long BASE_BUDGET = 4 << 20;
  private static final int BUDGET_RATIO = 64;

  final Path file;
  final long size;
  private long budget;

  Hdf5Access(Path file) {
    this.file = file;
    size = Bytes.size(file);
  }

  /** Needs no closing, as it holds nothing open. */
  HdfFile open() {
    return new HdfFile(new SourceChannel(this::read, size), URI.create("file:/recording"));
  }

  /** Runs {@code work}, which calls the library. */
  synchronized <T> T guarded(Supplier<T> work) {
    budget = BASE_BUDGET + BUDGET_RATIO * size;
    try {
      return work.get();
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      throw new BadInputException(
          "%s: cannot be read as HDF5 (%s); if it is not damaged, rewrite it with h5repack or save its arrays with numpy.savez"
              .formatted(file, Table.show(String.valueOf(e.getMessage()))),
          e);
    }
  }

  private byte[] read(long position, int length) {
    budget -= Math.max(READ_COST, length);
    if (budget < 0) {
      throw new BadInputException(
          file, "is a damaged HDF5 file: its parts refer to each other in a loop");
    }
    return Bytes.read(file, position, length);
  }
}
