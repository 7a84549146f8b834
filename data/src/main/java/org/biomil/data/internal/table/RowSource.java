package org.biomil.data.internal.table;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The rows of one file format, titles and empty ones included. */
interface RowSource extends Closeable {
  /** The next row, or null after the last. */
  @Nullable Row next() throws IOException;

  /** The notation to assume where no cell proves one. */
  NumberParser usualNumbers();
}
