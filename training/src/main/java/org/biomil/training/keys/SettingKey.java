package org.biomil.training.keys;

/**
 * The name of a setting, with the type of its value for the compiler to check.
 *
 * @param <T> the type of the value; {@link Number} where fractions are allowed
 */
@SuppressWarnings("UnusedTypeParameter") // It types the value in Trainer.set.
public final class SettingKey<T> {
  private final String name;

  SettingKey(String name) {
    this.name = name;
  }

  /**
   * The name on the command line, in YAML and in {@code settings()}, such as {@code batch-size}.
   */
  public String name() {
    return name;
  }

  @Override
  public String toString() {
    return name;
  }
}
