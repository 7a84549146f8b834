/**
 * Trained models and their predictions: all that a deployed service needs. Start with {@link
 * org.biomil.inference.Model#load}.
 */
package org.biomil.inference;
