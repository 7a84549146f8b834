package org.biomil.networks.lpanet;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import onnx.Onnx.TensorProto.DataType;
import org.biomil.data.BadInputException;
import org.biomil.data.Segment;
import org.biomil.data.internal.crops.Crop;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.crops.Tiling;
import org.biomil.data.internal.preprocessing.PreparedSignal;
import org.biomil.networks.internal.onnx.Cropper;
import org.biomil.networks.internal.onnx.OnnxGraph;
import org.biomil.networks.internal.onnx.Wire;

/** Crops centred on beats or peaks, which are found outside the ONNX graph and given to it. */
final class EventWindows implements OnnxWindow.Source {
  private static final String CROPS = "crops";
  private static final String MEASURES = "measures";
  private static final String PLACES = "places";

  private final List<Wire> inputs = new ArrayList<>();
  private final List<Integer> views;
  private final Wire places;

  /** Crop {@code index} of a window. */
  private record Piece(Cropped window, int index) {
    float[] samples(int channel) {
      return Arrays.copyOfRange(
          window.samples()[channel], index * window.slot(), (index + 1) * window.slot());
    }
  }

  EventWindows(OnnxGraph onnx, LpanetSpec design) {
    views = design.frontEnd().channels(design);
    int channels = views.stream().mapToInt(count -> count).sum();
    int measures = design.frontEnd().measures(design);
    String doc = "made by OnnxInputs of biomil-inference from the metadata";
    inputs.add(
        onnx.input(
            CROPS, DataType.FLOAT, doc, "batch", channels, "count", design.cutter().width()));
    if (measures > 0) {
      inputs.add(onnx.input(MEASURES, DataType.FLOAT, doc, "batch", measures, "count"));
    }
    places =
        onnx.input(
            PLACES,
            DataType.FLOAT,
            "each crop's window, 1 if it is reported, start and end",
            "count",
            4);
    onnx.note(Cropper.METADATA, new ObjectMapper().valueToTree(design).toString());
  }

  /** The inputs for one signal. Windows in which nothing is found are left out. */
  static Map<String, Object> inputs(LpanetSpec design, Segment segment) {
    CropGeometry cutter = design.cutter();
    PreparedSignal signal = design.filtering().open(segment);
    Tiling tiling =
        Tiling.of(signal.length(), design.window(), cutter.margin(design.rate()), cutter.stride());
    int jitter = cutter.jitter(design.rate());
    List<Piece> pieces = new ArrayList<>();
    List<float[]> places = new ArrayList<>();
    long lastCentre = Long.MIN_VALUE;
    for (int w = 0, used = 0; w < tiling.count(); w++) {
      long shift = tiling.start(w);
      Cropped window =
          design.forPrediction(design.scale(signal.read(shift, (int) (tiling.end(w) - shift))), 0);
      long from = Math.max(tiling.border(w) - jitter, lastCentre + jitter + 1);
      long to = w == tiling.count() - 1 ? Long.MAX_VALUE : tiling.border(w + 1);
      for (int k = 0; !window.empty() && k < window.crops().size(); k++) {
        Crop crop = window.crops().get(k);
        boolean kept = shift + crop.centre() >= from && shift + crop.centre() < to;
        lastCentre = kept ? shift + crop.centre() : lastCentre;
        double start = Math.max(0, Math.min(signal.length(), shift + crop.start())) / design.rate();
        double end = Math.min(signal.length(), shift + crop.end()) / design.rate();
        pieces.add(new Piece(window, k));
        places.add(new float[] {used, kept ? 1 : 0, (float) start, (float) end});
      }
      used += window.empty() ? 0 : 1;
    }
    if (pieces.isEmpty()) {
      throw new BadInputException("expected at least one heartbeat in the signal, found none");
    }
    return arrays(pieces, places);
  }

  private static Map<String, Object> arrays(List<Piece> pieces, List<float[]> places) {
    Cropped any = pieces.get(0).window();
    float[][][] crops = new float[any.samples().length][][];
    Arrays.setAll(
        crops, c -> pieces.stream().map(piece -> piece.samples(c)).toArray(float[][]::new));
    float[][] measures = new float[any.measures().length][pieces.size()];
    for (int m = 0; m < measures.length; m++) {
      for (int k = 0; k < pieces.size(); k++) {
        measures[m][k] = pieces.get(k).window().measures()[m][pieces.get(k).index()];
      }
    }
    Map<String, Object> arrays = new LinkedHashMap<>();
    arrays.put(CROPS, new float[][][][] {crops});
    if (measures.length > 0) {
      arrays.put(MEASURES, new float[][][] {measures});
    }
    arrays.put(PLACES, places.toArray(float[][]::new));
    return arrays;
  }

  @Override
  public Wire batch() {
    return inputs.get(0).size(0);
  }

  @Override
  public Wire count() {
    return places.slice(1, 0, 1).max(0).longs().reshape(1).plus(1);
  }

  @Override
  public OnnxWindow window(Wire index, Wire lastCentre) {
    Wire windows = places.slice(1, 0, 1).reshape(-1);
    Wire own = windows.size(0).range().select(0, windows.minus(index).apply("Abs").below(0.5));
    Wire rows = places.gather(0, own);
    List<Wire> parts = new ArrayList<>();
    Wire crops = inputs.get(0).gather(2, own);
    for (int v = 0, at = 0; v < views.size(); at += views.get(v++)) {
      parts.add(crops.slice(1, at, at + views.get(v)));
    }
    inputs.stream().skip(1).forEach(measures -> parts.add(measures.gather(2, own)));
    Wire spans = rows.slice(1, 2, 4).doubles();
    return new OnnxWindow(
        List.of(parts),
        spans.concat(1, spans.mean(1)),
        rows.slice(1, 1, 2).reshape(-1).above(0),
        lastCentre,
        places.graph().zeros(0, 2));
  }
}
