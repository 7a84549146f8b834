/** Models with their default settings on real tasks of several kinds: events, states, episodes. */
package org.biomil.benchmarks.suite;
