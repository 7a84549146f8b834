package org.biomil.networks.lpanet;

import java.util.List;
import org.biomil.networks.internal.onnx.Wire;

/**
 * One window of a signal in an ONNX graph.
 *
 * @param offsets the network's inputs at each test offset
 * @param places {@code [crops, 3]}: the start, end and time of each crop of the first offset, in
 *     seconds
 * @param kept booleans: which of those crops belong to this window and not to a neighbour
 * @param lastCentre the sample of the last crop that was kept, in this window or before
 * @param unusable the window's own span if nothing was found in it, and otherwise no span
 */
record OnnxWindow(
    List<List<Wire>> offsets, Wire places, Wire kept, Wire lastCentre, Wire unusable) {
  /** The windows of a signal. */
  interface Source {
    /** The size of the batch. */
    Wire batch();

    /** How many there are. */
    Wire count();

    /** One of them, counted from 0, after the window that gave {@code lastCentre}. */
    OnnxWindow window(Wire index, Wire lastCentre);
  }
}
