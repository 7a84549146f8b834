package org.biomil.networks.fumi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.biomil.networks.internal.kernels.DoubleRows;
import org.biomil.networks.internal.statistics.Moments;

/** As many instances of one kind of bag as fit the cache, with their codes and P(z = 1). */
final class CodedBlock {
  private static final int SIZE = 512;

  private final double[][] rows;
  private final double[][] columns;
  private final double[] energies;
  private final boolean positive;
  private final int targets;
  private final double[] presence;
  private final double[][] codes;
  private double[][] projections = new double[0][];

  /**
   * The weighted sums from which atoms are updated, where a is a code with its target part times z.
   *
   * @param codes the sum of E[a a'], {@code [atom][atom]}
   * @param data the sum of E[a] x', {@code [atom][feature]}
   */
  record Sums(double[][] codes, double[][] data) {}

  private CodedBlock(double[][] rows, boolean positive, Dictionary dictionary) {
    this.rows = rows;
    this.positive = positive;
    columns = DoubleRows.transpose(rows);
    energies = Arrays.stream(rows).mapToDouble(row -> Moments.dot(row, row)).toArray();
    targets = dictionary.targets();
    presence = new double[rows.length];
    codes = new double[dictionary.atoms().length][rows.length];
  }

  static List<CodedBlock> split(double[][] instances, boolean positive, Dictionary dictionary) {
    List<CodedBlock> blocks = new ArrayList<>();
    for (int from = 0; from < instances.length; from += SIZE) {
      double[][] rows =
          Arrays.copyOfRange(instances, from, Math.min(instances.length, from + SIZE));
      blocks.add(new CodedBlock(rows, positive, dictionary));
    }
    return blocks;
  }

  boolean positive() {
    return positive;
  }

  /** The codes {@code [atom][instance]}; target atoms have 0 in negative bags. */
  double[][] codes() {
    return codes;
  }

  double[] presence() {
    return presence;
  }

  /** Sets the codes by least squares; {@code coder} has the atoms that this kind of bag may use. */
  void start(Dictionary dictionary, Ista coder) {
    project(dictionary);
    double[][] fitted = coder.leastSquares(projections);
    System.arraycopy(fitted, 0, codes, codes.length - fitted.length, fitted.length);
  }

  /** Runs ISTA under a new dictionary. */
  void recode(Dictionary dictionary, Ista coder, int steps) {
    project(dictionary);
    if (positive) {
      coder.refine(codes, projections, steps, targets, presence);
    } else {
      coder.refine(background(codes), projections, steps);
    }
  }

  /** What is left of each instance after its background part alone, squared. */
  private double[] backgroundErrors(Ista background) {
    double[][] own = positive ? background(projections) : projections;
    double[] errors = Ista.gain(background(codes), own, background.gram());
    Arrays.setAll(errors, i -> Math.max(0, errors[i] + energies[i]));
    return errors;
  }

  /** The E-step, Eq. 6. */
  void expect(Ista background, double beta) {
    if (positive) {
      double[] errors = backgroundErrors(background);
      Arrays.setAll(presence, i -> 1 - Math.exp(-beta * errors[i]));
    }
  }

  Sums sums() {
    int atoms = codes.length;
    Sums sums = new Sums(new double[atoms][atoms], new double[atoms][columns.length]);
    double[] expected = new double[rows.length];
    for (int k = positive ? 0 : targets; k < atoms; k++) {
      if (k < targets) {
        DoubleRows.multiply(expected, codes[k], presence);
      }
      double[] a = k < targets ? expected : codes[k];
      DoubleRows.accumulate(sums.data()[k], a, rows);
      for (int l = k; l < atoms; l++) {
        sums.codes()[k][l] = Moments.dot(a, codes[l]);
        sums.codes()[l][k] = sums.codes()[k][l];
      }
    }
    return sums;
  }

  private void project(Dictionary dictionary) {
    projections =
        DoubleRows.times(positive ? dictionary.atoms() : dictionary.background(), columns);
  }

  private double[][] background(double[][] byAtom) {
    return Arrays.copyOfRange(byAtom, targets, byAtom.length);
  }
}
