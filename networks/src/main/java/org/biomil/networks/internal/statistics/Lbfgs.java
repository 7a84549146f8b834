package org.biomil.networks.internal.statistics;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/** Limited-memory BFGS with a backtracking line search, which Commons Math lacks. */
public final class Lbfgs {
  private static final int MEMORY = 10;
  private static final double TOLERANCE = 1e-6;

  private Lbfgs() {}

  /** A smooth function with values of the order of 1. */
  public interface Objective {
    /** The value at {@code x}; the gradient is added to {@code gradient}, which starts at 0. */
    double at(double[] x, double[] gradient);
  }

  private record Point(double[] x, double value, double[] gradient) {
    static Point of(Objective objective, double[] x) {
      double[] gradient = new double[x.length];
      return new Point(x, objective.at(x, gradient), gradient);
    }
  }

  private record Move(double[] s, double[] y, double curvature) {}

  /** A local minimum near {@code start}, or the best point after {@code steps} steps. */
  public static double[] minimize(Objective objective, double[] start, int steps) {
    Point here = Point.of(objective, start);
    Deque<Move> moves = new ArrayDeque<>();
    for (int step = 0; step < steps && norm(here.gradient) > TOLERANCE; step++) {
      Point next = search(objective, here, ascent(here.gradient, moves));
      if (!(next.value < here.value)) {
        break;
      }
      double[] s = plus(next.x, -1, here.x);
      double[] y = plus(next.gradient, -1, here.gradient);
      if (Moments.dot(s, y) > 0) {
        moves.addFirst(new Move(s, y, Moments.dot(s, y)));
      }
      if (moves.size() > MEMORY) {
        moves.removeLast();
      }
      here = next;
    }
    return here.x;
  }

  private static Point search(Objective objective, Point here, double[] ascent) {
    double slope = Moments.dot(ascent, here.gradient);
    for (double length = 1; length > 1e-10; length /= 3) {
      Point next = Point.of(objective, plus(here.x, -length, ascent));
      if (next.value <= here.value - 1e-4 * length * slope) {
        return next;
      }
    }
    return here;
  }

  /** The gradient times the inverse Hessian that the moves, newest first, imply. */
  private static double[] ascent(double[] gradient, Deque<Move> moves) {
    Move[] past = moves.toArray(Move[]::new);
    double[] q = gradient.clone();
    double[] alpha = new double[past.length];
    for (int i = 0; i < past.length; i++) {
      alpha[i] = Moments.dot(past[i].s, q) / past[i].curvature;
      Moments.addScaled(q, -alpha[i], past[i].y);
    }
    double scale =
        past.length == 0
            ? 1 / Math.max(1, norm(gradient))
            : past[0].curvature / Moments.dot(past[0].y, past[0].y);
    Arrays.setAll(q, i -> scale * q[i]);
    for (int i = past.length - 1; i >= 0; i--) {
      Moments.addScaled(q, alpha[i] - Moments.dot(past[i].y, q) / past[i].curvature, past[i].s);
    }
    return q;
  }

  private static double[] plus(double[] x, double scale, double[] y) {
    double[] sum = x.clone();
    Moments.addScaled(sum, scale, y);
    return sum;
  }

  private static double norm(double[] x) {
    return Math.sqrt(Moments.dot(x, x));
  }
}
