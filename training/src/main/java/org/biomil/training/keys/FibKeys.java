package org.biomil.training.keys;

/** The settings of {@code fib}. */
public interface FibKeys extends HardEmKeys {
  /** The model of an instance's class. */
  SettingKey<ClassifierModel> CLASSIFIER = new SettingKey<>("classifier");

  /** For svm and logistic, C, the weight of errors against smoothness. */
  SettingKey<Number> COST = new SettingKey<>("cost");

  /** For svm, the kernel's gamma; 0 for 1 / features. */
  SettingKey<Number> GAMMA = new SettingKey<>("gamma");

  /** For knn, the number of neighbours. */
  SettingKey<Integer> NEIGHBORS = new SettingKey<>("neighbors");

  /** The choices of {@link #CLASSIFIER}. */
  enum ClassifierModel {
    LOGISTIC,
    KNN,
    SVM,
    QDA,
    DIVERSE_DENSITY
  }
}
