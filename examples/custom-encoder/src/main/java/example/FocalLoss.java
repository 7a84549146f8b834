package example;

import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.linalg.lossfunctions.SameDiffLoss;

/** The focal loss, {@code -(1 - p)^2 log p} of a bag's true class: easy bags count for less. */
public final class FocalLoss extends SameDiffLoss {
  /** Takes probabilities and labels of {@code [bags, classes]}, and gives {@code [bags]}. */
  @Override
  public SDVariable defineLoss(SameDiff sd, SDVariable probabilities, SDVariable labels) {
    SDVariable p = probabilities.mul(labels).sum(1);
    return sd.math().square(p.rsub(1)).mul(sd.math().log(p.add(1e-7))).neg();
  }
}
