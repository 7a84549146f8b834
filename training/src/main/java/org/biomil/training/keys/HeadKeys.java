package org.biomil.training.keys;

import java.util.List;
import org.biomil.aggregation.AggregationLayer;

/** How {@code lpanet} and {@code mil} classify and aggregate instances. */
public interface HeadKeys {
  /** The rule, such as max, top-k:k=3, noisy-or or attention; a+b gives each its own map. */
  SettingKey<String> AGGREGATION = new SettingKey<>("aggregation");

  /** Classifier maps per rule. */
  SettingKey<Integer> CLASSIFIER_MAPS = new SettingKey<>("classifier-maps");

  /** The rule that aggregates several classifier maps. */
  SettingKey<String> GLOBAL_AGGREGATION = new SettingKey<>("global-aggregation");

  /** Recurrent regression from one instance to the next. */
  SettingKey<AggregationLayer.Recurrence> RECURRENCE = new SettingKey<>("recurrence");

  /** Use a softmax for two classes too, instead of one logistic output. */
  SettingKey<Boolean> SOFTMAX = new SettingKey<>("softmax");

  /** Classes that take precedence in a bag; all but the normal class if empty. */
  SettingKey<List<String>> PRIORITISED = new SettingKey<>("prioritised");
}
