package org.biomil.networks.internal;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a record component a setting: {@code batchSize} is {@code --set batch-size=...}.
 *
 * <p>Supported types are {@code int}, {@code double}, {@code boolean}, {@code String}, enums
 * ({@code ALL_THRESHOLD} is {@code all-threshold}) and comma-separated lists of those. A component
 * without this annotation is a nested settings record, whose settings join the same flat name
 * space. Checks that involve several settings belong in the record's constructor, which throws
 * {@link org.biomil.data.BadInputException}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Setting {
  /** The default, as a user would type it. */
  String value();

  /**
   * The name that other families have for the same concept, if the component was released under
   * another. The component's own name, which model files may hold, then remains as an alias.
   */
  String name() default "";

  /** One line for {@code biomil models}. */
  String doc();

  /** The least value of a number, or of each number in a list. */
  double min() default 0;

  /** The greatest value of a number, or of each number in a list. */
  double max() default 1e9;
}
