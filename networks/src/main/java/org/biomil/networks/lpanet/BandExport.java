package org.biomil.networks.lpanet;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.biomil.networks.internal.onnx.Wire;

/** {@link BandFrontEnd} and {@link OctaveBands} in ONNX. */
final class BandExport {
  private BandExport() {}

  /**
   * The waveform and the band energies of {@code signal}, {@code [batch, channels, time]}.
   *
   * @param length the samples that the instances cover
   */
  static List<Wire> inputs(BandFrontEnd front, Wire signal, Wire length) {
    OctaveBands bands = front.bands();
    List<Wire> octaves = new ArrayList<>(List.of(signal.reshape(-1, 1, signal.size(2))));
    int halvings = Integer.numberOfTrailingZeros(front.decimation());
    for (int o = 0; o < Math.max(halvings, (bands.to() - 1) / bands.perOctave()); o++) {
      octaves.add(convolve(octaves.get(o), OctaveBands.halfBand(), 2));
    }
    Wire starts = length.over(bands.hop()).range().times(bands.hop()).reshape(-1, 1);
    List<Wire> rows = new ArrayList<>();
    for (int band = bands.from(); band < bands.to(); band++) {
      int octave = band / bands.perOctave();
      Wire x = octaves.get(octave);
      Wire real = convolve(x, bands.gabor(band, 0), 1);
      Wire imaginary = convolve(x, bands.gabor(band, Math.PI / 2), 1);
      Wire places =
          starts
              .plus(bands.rounding(octave))
              .over(1 << octave)
              .plus(x.graph().longs(bands.span(octave)).range())
              .atMost(x.size(2).minus(1));
      rows.add(real.times(real).plus(imaginary.times(imaginary)).gather(2, places).mean(3));
    }
    int count = front.usual().length;
    Wire energies = Wire.concat(1, rows).reshape(signal.size(0), count, -1).doubles();
    Wire levels =
        energies
            .over(energies.constant(front.usual(), count, 1))
            .plus(1)
            .apply("Log")
            .minus(energies.constant(front.means(), count, 1))
            .over(front.deviation())
            .atMost(BandFrontEnd.LIMIT);
    Wire background = levels.mean(2);
    for (int pass = 1; pass < BandFrontEnd.BACKGROUND_PASSES; pass++) {
      background = levels.atMost(background).mean(2);
    }
    Wire waveform = octaves.get(halvings).reshape(signal.size(0), signal.size(1), -1);
    return List.of(
        waveform.padEnd(2, length.over(front.decimation()).minus(waveform.size(2))),
        levels.concat(1, levels.minus(background)).floats());
  }

  /** A centred filter over {@code x}, whose end values continue outwards. */
  private static Wire convolve(Wire x, double[] taps, int stride) {
    int reach = taps.length / 2;
    Wire places = x.size(2).plus(2 * reach).range().minus(reach);
    return x.gather(2, places.atLeast(0).atMost(x.size(2).minus(1)))
        .apply("Conv", Map.of("strides", List.of(stride)), x.constant(taps, 1, 1, taps.length));
  }
}
