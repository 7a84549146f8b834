package org.biomil.networks.internal;

/** A family whose name, summary and class of settings are given once. */
public abstract class AbstractFamily<S extends Record> implements Family<S> {
  private final String name;
  private final String summary;
  private final Class<S> settingsType;

  /** Takes what {@link #name}, {@link #summary} and {@link #settingsType} return. */
  protected AbstractFamily(String name, String summary, Class<S> settingsType) {
    this.name = name;
    this.summary = summary;
    this.settingsType = settingsType;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final String summary() {
    return summary;
  }

  @Override
  public final Class<S> settingsType() {
    return settingsType;
  }
}
