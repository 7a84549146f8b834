package org.biomil.cli;

import java.util.Iterator;
import org.biomil.training.Trainer;

/** What the shell offers after {@code --model}. */
final class ModelNames implements Iterable<String> {
  @Override
  public Iterator<String> iterator() {
    return Trainer.models().iterator();
  }
}
