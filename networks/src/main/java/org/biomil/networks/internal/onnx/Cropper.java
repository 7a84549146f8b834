package org.biomil.networks.internal.onnx;

import java.util.Map;
import org.biomil.data.Segment;

/** A family whose ONNX graph may take crops, because ONNX cannot express how they are found. */
public interface Cropper {
  /** The metadata entry that holds the network's state as JSON if the graph takes crops. */
  String METADATA = "cropping";

  /** Reads {@link #METADATA}. */
  interface State {
    /** The entry as a record of {@code type}. */
    <T extends Record> T as(Class<T> type);
  }

  /** The graph's inputs for a batch of one signal, as Java arrays by name. */
  Map<String, Object> inputs(State state, Segment signal);
}
