package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.biomil.data.internal.threads.Parallel;
import org.biomil.networks.fumi.CodedBlock.Sums;
import org.biomil.networks.internal.Progress;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.Moments;

/** Algorithm 1: expectation-maximisation of the dictionary and the codes. */
final class FumiEm {
  private static final double TOLERANCE = 1e-5;
  private static final double UNUSED = 1e-12;

  private final FumiOptions options;
  private final List<CodedBlock> blocks = new ArrayList<>();
  private final Dictionary dictionary;

  /** Starts from {@code dictionary}, whose atoms then change in place, and least-squares codes. */
  FumiEm(UnitLengthBags bags, Dictionary dictionary, FumiOptions options) {
    this.options = options;
    this.dictionary = dictionary;
    blocks.addAll(CodedBlock.split(bags.positiveInstances(), true, dictionary));
    blocks.addAll(CodedBlock.split(bags.negativeInstances(), false, dictionary));
    Ista whole = new Ista(dictionary.atoms(), options.detection().lambda());
    Ista background = backgroundCoder();
    blocks.forEach(block -> block.start(dictionary, block.positive() ? whole : background));
  }

  Dictionary run(Progress progress) {
    double change = 1;
    for (int done = 1; done <= options.iterations() && change > TOLERANCE; done++) {
      double[][] old =
          Arrays.stream(dictionary.atoms()).map(double[]::clone).toArray(double[][]::new);
      expect();
      Sums sums = sums();
      change = 0;
      for (int k = 0; k < old.length; k++) {
        double[] atom = DoubleRows.normalise(minimiser(k, sums, old));
        dictionary.atoms()[k] = atom;
        change = Math.max(change, Math.sqrt(Math.max(0, 2 - 2 * Moments.dot(atom, old[k]))));
      }
      recode();
      progress.step("dictionary", done, options.iterations(), Map.of("change", change));
    }
    return dictionary;
  }

  List<CodedBlock> blocks() {
    return blocks;
  }

  void expect() {
    Ista background = backgroundCoder();
    Parallel.forEach(blocks.size(), b -> blocks.get(b).expect(background, options.beta()));
  }

  void recode() {
    Ista whole = new Ista(dictionary.atoms(), options.detection().lambda());
    Ista background = backgroundCoder();
    Parallel.forEach(
        blocks.size(),
        b -> {
          CodedBlock block = blocks.get(b);
          block.recode(
              dictionary, block.positive() ? whole : background, options.detection().istaSteps());
        });
  }

  Sums sums() {
    Sums[] parts = new Sums[blocks.size()];
    Parallel.forEach(parts.length, b -> parts[b] = blocks.get(b).sums());
    double[][] atoms = dictionary.atoms();
    Sums total =
        new Sums(new double[atoms.length][atoms.length], new double[atoms.length][atoms[0].length]);
    for (int b = 0; b < parts.length; b++) {
      double weight = blocks.get(b).positive() ? options.psi() : 1;
      for (int k = 0; k < atoms.length; k++) {
        Moments.addScaled(total.codes()[k], weight, parts[b].codes()[k]);
        Moments.addScaled(total.data()[k], weight, parts[b].data()[k]);
      }
    }
    return total;
  }

  /**
   * The atom {@code k} that minimises Eq. 4 while all else is fixed: Eq. 11 for a target, Eq. 10
   * for the background. An atom that nothing uses stays as it is.
   *
   * @param old the atoms of the previous iteration, from which Eq. 5 takes its angles
   */
  double[] minimiser(int k, Sums sums, double[][] old) {
    double use = sums.codes()[k][k];
    if (use < UNUSED) {
      return old[k].clone();
    }
    double[] atom = sums.data()[k].clone();
    for (int l = 0; l < old.length; l++) {
      Moments.addScaled(atom, l == k ? 0 : -sums.codes()[k][l], dictionary.atoms()[l]);
    }
    // The penalty is linearised, so a larger weight would push the atom past a right angle.
    double gamma = Math.min(options.gamma(), use / dictionary.targets());
    for (int t = 0; k >= dictionary.targets() && t < dictionary.targets(); t++) {
      Moments.addScaled(atom, -gamma * Moments.dot(old[k], old[t]), old[t]);
    }
    return Arrays.stream(atom).map(value -> value / use).toArray();
  }

  private Ista backgroundCoder() {
    return new Ista(dictionary.background(), options.detection().lambda());
  }
}
