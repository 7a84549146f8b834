package org.biomil.networks.fumi;

/** Learns a detector from bags: by DL-FUMI or by EM-DD. */
interface DictionaryLearner {
  HybridDetector learn(UnitLengthBags bags);
}
