/**
 * Typed keys for the settings of each family: {@code Trainer.of("mil").set(MilKeys.HIDDEN,
 * List.of(8, 4))}. A family's interface holds all of its keys, the shared ones by inheritance.
 */
package org.biomil.training.keys;
