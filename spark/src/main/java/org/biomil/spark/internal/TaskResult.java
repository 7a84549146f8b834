package org.biomil.spark.internal;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.function.Function;
import org.biomil.data.BadInputException;
import org.biomil.data.internal.messages.Warnings;
import org.jspecify.annotations.Nullable;

/**
 * What a task has to say to the driver. Bad input comes back as an answer, since Spark would try a
 * task that throws again.
 *
 * @param refusal why there is no result, if there is none
 */
record TaskResult<R>(@Nullable R result, String refusal, List<String> warnings)
    implements Serializable {
  /** Does the work, on an executor. */
  static <T, R> TaskResult<R> of(Function<T, R> work, T input) throws Exception {
    Set<String> earlier = Set.copyOf(Warnings.said());
    R result = null;
    String refusal = "";
    try {
      result = work.call(input);
    } catch (BadInputException e) {
      refusal = String.valueOf(e.getMessage());
    }
    return new TaskResult<>(
        result, refusal, Warnings.said().stream().filter(w -> !earlier.contains(w)).toList());
  }

  /** Warns and returns, or throws, as the work would have on the driver. */
  R open() {
    warnings.forEach(Warnings::warn);
    if (result == null) {
      throw new BadInputException(refusal);
    }
    return result;
  }
}
