package org.biomil.networks.internal.recurrent;

import org.biomil.aggregation.Tensor;
import org.biomil.aggregation.internal.autodiff.Scope;
import org.biomil.aggregation.internal.layer.FormulaLayer;
import org.nd4j.shade.jackson.annotation.JsonCreator;
import org.nd4j.shade.jackson.annotation.JsonProperty;

/**
 * Hochreiter and Schmidhuber's long short-term memory with a forget gate whose bias starts at 1. It
 * gives the output after each bag's last instance: {@code [batch, units]}.
 */
public class LstmLayer extends FormulaLayer {
  @JsonProperty private final int units;

  /** A layer from {@code inputs} channels to {@code units}. */
  @JsonCreator
  public LstmLayer(@JsonProperty("nin") int inputs, @JsonProperty("units") int units) {
    super(inputs);
    this.units = checkSize("LSTM units", units);
  }

  @Override
  protected Tensor define(Scope scope, Tensor x) {
    Tensor states = scope.scan(x, 2 * units, (state, input) -> step(scope, state, input));
    return states.slice(0, units).times(x.position().plus(2).above(x.count())).sum();
  }

  /** The state is the output followed by the cell. */
  private Tensor step(Scope scope, Tensor state, Tensor input) {
    Tensor both = input.concat(state.slice(0, units));
    Tensor keep = scope.dense("forget", both, units).plus(1).sigmoid();
    Tensor write = scope.dense("input", both, units).sigmoid();
    Tensor candidate = scope.dense("cell", both, units).tanh();
    Tensor cell = keep.times(state.slice(units, 2 * units)).plus(write.times(candidate));
    return scope.dense("output", both, units).sigmoid().times(cell.tanh()).concat(cell);
  }
}
