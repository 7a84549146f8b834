package org.biomil.networks.generative;

import org.biomil.networks.internal.baseline.Unpacker;
import org.biomil.networks.internal.bayes.TrainingBags;
import org.biomil.networks.internal.statistics.ClassGaussians;

/** The models of P(I | F). Model files hold the position of a constant, so add at the end. */
enum ClassifierKind {
  LOGISTIC,
  KNN,
  SVM,
  QDA,
  DIVERSE_DENSITY;

  InstanceClassifier.Learner learner(TrainingBags data, FibSettings settings, long seed) {
    int references = settings.em().references();
    return switch (this) {
      case LOGISTIC ->
          labels -> LogisticClassifier.fit(data.rows(), labels, data.classes(), settings.cost());
      case KNN ->
          KnnClassifier.learner(data.rows(), data.classes(), settings.neighbors(), references);
      case SVM -> new SvmLearner(data.rows(), data.classes(), settings, seed);
      case QDA ->
          labels ->
              new QdaClassifier(ClassGaussians.fit(data.rowsByLabel(labels), settings.shape()));
      case DIVERSE_DENSITY -> labels -> DiverseDensity.fit(data, labels);
    };
  }

  InstanceClassifier unpack(Unpacker in, int classes, int width) {
    return switch (this) {
      case LOGISTIC -> LogisticClassifier.unpack(in, classes, width);
      case KNN -> KnnClassifier.unpack(in, classes, width);
      case SVM -> Svm.unpack(in, classes, width);
      case QDA -> new QdaClassifier(ClassGaussians.unpack(in, classes, width));
      case DIVERSE_DENSITY -> DiverseDensity.unpack(in, classes, width);
    };
  }
}
