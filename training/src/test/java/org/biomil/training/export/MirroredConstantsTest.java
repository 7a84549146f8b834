package org.biomil.training.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A threshold that moves a little may change no test signal's result, so they are compared. */
class MirroredConstantsTest {
  @ParameterizedTest
  @CsvSource({
    "data.internal.beats.QrsDetector, internal.onnx.ecg.QrsDetector",
    "data.internal.beats.BeatPicker, internal.onnx.ecg.BeatPicker",
    "data.internal.ecg.BeatFinder, internal.onnx.ecg.BeatFinder",
    "data.internal.ecg.QrsComplexes, internal.onnx.ecg.QrsComplexes",
    "data.internal.ecg.BeatStrip, internal.onnx.ecg.BeatStrip",
    "data.internal.ecg.AlignedBeats, internal.onnx.ecg.AlignedBeats",
    "data.internal.ecg.BeatWaveforms, internal.onnx.ecg.BeatWaveforms",
    "data.internal.ecg.BeatTiming, internal.onnx.ecg.BeatTiming",
    "data.internal.ecg.BeatMeasures, internal.onnx.ecg.BeatMeasures",
    "data.internal.quality.ChannelScan, internal.onnx.quality.ChannelScan",
    "data.internal.quality.SignalQuality, internal.onnx.quality.SignalQuality",
    "data.internal.preprocessing.FilledChannel, internal.onnx.quality.FilledChannel",
    "data.internal.labels.Spans, internal.onnx.quality.Spans",
    "data.internal.dsp.Resampler, internal.onnx.Resampler",
    "data.internal.crops.CropPlacement, lpanet.Crop",
    "networks.lpanet.BeatFrontEnd, lpanet.BeatFrontEnd"
  })
  void constantsOfOneNameHaveOneValue(String java, String onnx)
      throws ReflectiveOperationException {
    Map<String, Object> original = constants("org.biomil." + java);
    Map<String, Object> mirrored = constants("org.biomil.networks." + onnx + "Export");
    mirrored.keySet().retainAll(original.keySet());
    assertThat(mirrored).isNotEmpty();
    assertThat(original).containsAllEntriesOf(mirrored);
  }

  private static Map<String, Object> constants(String type) throws ReflectiveOperationException {
    Map<String, Object> constants = new HashMap<>();
    for (Field field : Class.forName(type).getDeclaredFields()) {
      if (Modifier.isStatic(field.getModifiers()) && field.getType().isPrimitive()) {
        field.setAccessible(true);
        constants.put(field.getName(), field.get(null));
      }
    }
    return constants;
  }
}
