package org.biomil.networks.internal.onnx;

import java.util.Map;
import org.biomil.data.BadInputException;
import org.nd4j.linalg.activations.IActivation;
import org.nd4j.linalg.activations.impl.ActivationELU;
import org.nd4j.linalg.activations.impl.ActivationHardSigmoid;
import org.nd4j.linalg.activations.impl.ActivationHardTanH;
import org.nd4j.linalg.activations.impl.ActivationIdentity;
import org.nd4j.linalg.activations.impl.ActivationLReLU;
import org.nd4j.linalg.activations.impl.ActivationReLU;
import org.nd4j.linalg.activations.impl.ActivationReLU6;
import org.nd4j.linalg.activations.impl.ActivationSELU;
import org.nd4j.linalg.activations.impl.ActivationSigmoid;
import org.nd4j.linalg.activations.impl.ActivationSoftPlus;
import org.nd4j.linalg.activations.impl.ActivationSoftSign;
import org.nd4j.linalg.activations.impl.ActivationSwish;
import org.nd4j.linalg.activations.impl.ActivationTanH;

/** Writes DL4J's activation functions. A subclass may compute anything, so it is refused. */
final class ActivationExport {
  private static final Map<Class<?>, String> OPERATORS =
      Map.of(
          ActivationIdentity.class, "Identity",
          ActivationSigmoid.class, "Sigmoid",
          ActivationTanH.class, "Tanh",
          ActivationSELU.class, "Selu",
          ActivationSoftPlus.class, "Softplus",
          ActivationSoftSign.class, "Softsign",
          ActivationHardSigmoid.class, "HardSigmoid");

  private ActivationExport() {}

  static Wire of(IActivation function, Wire x) {
    Class<?> type = function.getClass();
    String operator = OPERATORS.get(type);
    if (operator != null) {
      return x.apply(operator);
    } else if (function.equals(new ActivationReLU()) && type == ActivationReLU.class) {
      return x.apply("Relu");
    } else if (type == ActivationLReLU.class) {
      return x.where(x.above(0), x.times(((ActivationLReLU) function).getAlpha()));
    } else if (type == ActivationELU.class) {
      return x.where(x.above(0), x.apply("Elu").times(((ActivationELU) function).getAlpha()));
    } else if (type == ActivationReLU6.class) {
      return x.atLeast(0).atMost(6);
    } else if (type == ActivationHardTanH.class) {
      return x.atLeast(-1).atMost(1);
    } else if (type == ActivationSwish.class) {
      return x.times(x.apply("Sigmoid"));
    }
    throw new BadInputException("ONNX export does not cover this " + type.getSimpleName());
  }
}
