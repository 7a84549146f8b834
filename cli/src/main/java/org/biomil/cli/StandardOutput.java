package org.biomil.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import org.biomil.data.internal.messages.Causes;
import org.jspecify.annotations.Nullable;

/** A stream that remembers why a write failed, which a {@code PrintWriter} would swallow. */
final class StandardOutput extends FilterOutputStream {
  private volatile @Nullable IOException failure;

  StandardOutput(OutputStream out) {
    super(out);
  }

  @Override
  public void write(int b) {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int count) {
    try {
      out.write(bytes, from, count);
    } catch (IOException e) {
      failure = e;
    }
  }

  /** Why results were lost. A reader that has had enough, as {@code head} does, is no loss. */
  Optional<String> loss() {
    return Optional.ofNullable(failure)
        .map(Causes::reason)
        .filter(reason -> !reason.matches("Broken pipe|The pipe .*"));
  }
}
