package org.biomil.training.internal;

/**
 * The machinery that was asked for, a cluster or a GPU, is missing or has failed. Neither the data
 * nor the settings are at fault. The message is written for the user.
 */
public final class UnavailableException extends IllegalStateException {
  /** A fault described by {@code message}. */
  public UnavailableException(String message) {
    super(message);
  }

  /** A fault described by {@code message} that surfaced as {@code cause}. */
  public UnavailableException(String message, Throwable cause) {
    super(message, cause);
  }
}
