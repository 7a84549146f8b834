package org.biomil.networks.fumi;

/** What the two families differ in: how bags become a detector. */
interface DictionaryLearner {
  HybridDetector learn(UnitLengthBags bags);
}
