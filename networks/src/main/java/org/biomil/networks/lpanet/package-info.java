/**
 * The families {@code lpanet}, {@code cnn} and {@code cnn-lstm}, after Jin, "Go Beyond Multiple
 * Instance Neural Networks: Deep-learning Models based on Local Pattern Aggregation". They are
 * reached by name through {@code Trainer}; nothing here is part of the public API.
 */
package org.biomil.networks.lpanet;
