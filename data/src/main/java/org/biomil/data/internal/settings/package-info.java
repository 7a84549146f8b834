/** The one parser of settings: a model's, a preset's and an aggregation rule's. */
package org.biomil.data.internal.settings;
