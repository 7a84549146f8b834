package org.biomil.networks.lpanet;

import java.util.List;
import org.biomil.networks.internal.onnx.Wire;

/**
 * One window of a signal in an ONNX graph.
 *
 * @param offsets the network's inputs at each test offset
 * @param spans {@code [crops, 2]}: the crops of the first offset, in seconds
 * @param kept booleans: which of those crops belong to this window and not to a neighbour
 */
record OnnxWindow(List<List<Wire>> offsets, Wire spans, Wire kept) {
  /** The windows of a signal. */
  interface Source {
    /** The size of the batch. */
    Wire batch();

    /** How many there are. */
    Wire count();

    /** One of them, counted from 0. */
    OnnxWindow window(Wire index);
  }
}
