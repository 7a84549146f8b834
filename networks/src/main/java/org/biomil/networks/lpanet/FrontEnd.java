package org.biomil.networks.lpanet;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import java.util.SplittableRandom;
import org.biomil.data.internal.crops.Cropped;
import org.biomil.data.internal.crops.Padding;
import org.biomil.data.internal.ecg.BeatContext;

/**
 * The fixed steps from a scaled signal to a graph's inputs. What is costly is extracted once for
 * each training bag; the random changes of each training step come after it.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes({
  @JsonSubTypes.Type(value = FrontEnd.Plain.class, name = "plain"),
  @JsonSubTypes.Type(value = BeatFrontEnd.class, name = "beats"),
  @JsonSubTypes.Type(value = BandFrontEnd.class, name = "bands")
})
sealed interface FrontEnd permits FrontEnd.Plain, BeatFrontEnd, BandFrontEnd {
  /** All that does not change from one training step to the next. */
  Cropped extract(LpanetSpec design, float[][] signal);

  /** The inputs for prediction. {@code extracted} may be overwritten. */
  Cropped finish(LpanetSpec design, Cropped extracted);

  /** The inputs for a training step, without the first {@code skipped} samples of the signal. */
  Cropped augment(LpanetSpec design, Cropped extracted, int skipped, SplittableRandom random);

  /** The channels of each of the graph's waveform inputs, which divide the samples' rows. */
  List<Integer> channels(LpanetSpec design);

  /** The channels of the graph's last input, the measures; 0 if it has none. */
  int measures(LpanetSpec design);

  /** Nothing is extracted: the signal itself is augmented, padded and then cropped. */
  record Plain() implements FrontEnd {
    @Override
    public Cropped extract(LpanetSpec design, float[][] signal) {
      return Cropped.whole(signal, List.of());
    }

    @Override
    public Cropped finish(LpanetSpec design, Cropped extracted) {
      return design.cutter().cut(design.pad(extracted.samples()), design.rate());
    }

    @Override
    public Cropped augment(
        LpanetSpec design, Cropped extracted, int skipped, SplittableRandom random) {
      float[][] shifted = Padding.skip(extracted.samples(), skipped);
      float[][] changed = design.augmentation().augmentation().apply(shifted, random);
      Cropped cropped =
          design.cutter().cut(Padding.withNoise(changed, design.padded(), random), design.rate());
      if (beats(design) && random.nextDouble() < design.timingDropout()) {
        BeatContext.hideTiming(cropped);
      }
      return cropped;
    }

    @Override
    public List<Integer> channels(LpanetSpec design) {
      return List.of(design.levels().size() * (beats(design) ? BeatContext.VIEWS : 1));
    }

    @Override
    public int measures(LpanetSpec design) {
      return beats(design) ? BeatContext.MEASURES : 0;
    }

    private static boolean beats(LpanetSpec design) {
      return design.cutter().kind() == CropSettings.Kind.BEATS;
    }
  }
}
