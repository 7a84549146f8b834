package org.biomil.data;

import java.util.List;
import org.biomil.data.internal.splits.Split;
import org.biomil.data.internal.splits.Splitter;

/**
 * A data set in two parts that share no subject. Bags also stay together if they are cut from one
 * recording, or from copies of it, or hold the same features. Each label has about the same share
 * of both parts, and each part keeps the bags' order. The same data and seed give the same split.
 *
 * @param training the bags to learn from
 * @param test the bags that are held out
 */
public record SubjectSplit(Dataset training, Dataset test) {
  /**
   * Holds out about {@code share} of the bags. Each part has at least one subject.
   *
   * @param share above 0 and below 1
   * @throws BadInputException if there is only one subject
   */
  public static SubjectSplit holdOut(Dataset data, double share, long seed) {
    if (!(share > 0 && share < 1)) {
      throw new BadInputException("expected a share to hold out between 0 and 1, found " + share);
    }
    return of(data, new Splitter(data.bags()).holdOut(share, seed));
  }

  /**
   * {@code count} splits, whose test parts together hold every bag once.
   *
   * @throws BadInputException unless there are from 2 folds to as many as subjects
   */
  public static List<SubjectSplit> folds(Dataset data, int count, long seed) {
    return new Splitter(data.bags()).folds(count, seed).stream().map(s -> of(data, s)).toList();
  }

  private static SubjectSplit of(Dataset data, Split split) {
    return new SubjectSplit(data.select(split.training()), data.select(split.heldOut()));
  }
}
