package org.biomil.benchmarks.speed;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.aggregation.internal.autodiff.Heap;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Segment;
import org.biomil.data.internal.preprocessing.Preprocessing;
import org.biomil.inference.internal.Json;
import org.biomil.networks.internal.Schedule;
import org.biomil.networks.internal.Trainable;
import org.biomil.training.internal.Recipe;
import org.biomil.training.internal.Run;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.dataset.api.MultiDataSet;

/**
 * All that a peer needs to repeat a training run, as biomil plans it for the data: a {@link Case}
 * with biomil's output, the settings, splits and labels in {@code run.json}, and input {@code i} of
 * every prepared bag in {@code bags<i>.f32}.
 */
record PeerJob(Case subject, int epochs) {
  private static final int PROBES = 200;

  /** Writes the job to {@code folder}. */
  static PeerJob write(Recipe recipe, Dataset data, Path folder) {
    int[] epochs = new int[1];
    Workload.intercept(
        recipe,
        data,
        (run, network, schedule, batches) -> {
          epochs[0] = schedule.epochs();
          write(folder, run, network, schedule, batches);
        });
    return new PeerJob(new Case(folder), epochs[0]);
  }

  private static void write(
      Path folder, Run run, Trainable network, Schedule schedule, Trainable.Batches batches)
      throws IOException {
    Case subject = Workload.capture(folder, run, network, schedule, batches);
    subject.put(Contender.BIOMIL.name(), Heap.copy(Worker.infer(subject.graph(), subject.batch())));
    JsonNode state = Json.MAPPER.valueToTree(network.state());
    Map<String, Object> job = new LinkedHashMap<>();
    job.put("settings", run.description().provenance().settings());
    job.put("state", state);
    job.put("splits", run.splits());
    if (run.bags().get(0).content() instanceof Segment first) {
      job.put("seconds", first.duration());
      writeBags(folder, run.bags(), batches, state.at("/windowing/preprocessing"), job);
    }
    if (state.at("/frontEnd/kind").asText().equals("beats")) {
      describeMeasures(batches, run.bags().size(), job);
    }
    Files.write(folder.resolve("run.json"), Json.MAPPER.writeValueAsBytes(job));
  }

  /** A family that takes windows of a bag gets all of the signal, after {@code steps}. */
  private static void writeBags(
      Path folder,
      List<Bag> bags,
      Trainable.Batches batches,
      JsonNode steps,
      Map<String, Object> job)
      throws IOException {
    List<float[]> labels = new ArrayList<>();
    List<List<int[]>> shapes = new ArrayList<>();
    List<OutputStream> files = new ArrayList<>();
    for (int b = 0; b < bags.size(); b++) {
      MultiDataSet bag = batches.validation(new int[] {b});
      labels.add(Heap.copy(bag.getLabels(0)));
      for (int i = 0; i < bag.numFeatureArrays(); i++) {
        if (b == 0) {
          shapes.add(new ArrayList<>());
          files.add(
              new BufferedOutputStream(Files.newOutputStream(folder.resolve("bags" + i + ".f32"))));
        }
        try (INDArray input = bag.getFeatures(i)) {
          float[][] rows =
              steps.isMissingNode()
                  ? rows(input)
                  : Json.MAPPER
                      .treeToValue(steps, Preprocessing.class)
                      .apply(bags.get(b).segment());
          shapes.get(i).add(new int[] {rows.length, rows[0].length});
          for (float[] row : rows) {
            files.get(i).write(Case.bytes(row));
          }
        }
      }
    }
    for (OutputStream file : files) {
      file.close();
    }
    job.put("labels", labels);
    job.put("shapes", shapes);
  }

  private static float[][] rows(INDArray bag) {
    float[][] rows = new float[(int) bag.size(1)][(int) bag.size(2)];
    FloatBuffer values = FloatBuffer.wrap(Heap.copy(bag));
    Arrays.stream(rows).forEach(values::get);
    return rows;
  }

  /**
   * Finds what augmentation does to each of a beat's measures, the last input: how often it is
   * hidden, and the most that it is shifted.
   */
  private static void describeMeasures(
      Trainable.Batches batches, int bags, Map<String, Object> job) {
    int last = batches.validation(new int[] {0}).numFeatureArrays() - 1;
    int count = (int) batches.validation(new int[] {0}).getFeatures(last).size(1);
    double[] hidden = new double[count];
    double[] shifts = new double[count];
    for (int probe = 0; probe < PROBES; probe++) {
      int[] bag = {probe % bags};
      float[][] plain = rows(batches.validation(bag).getFeatures(last));
      float[][] changed = rows(batches.training(bag, probe).getFeatures(last));
      for (int m = 0; m < count; m++) {
        if (isZero(changed[m]) && !isZero(plain[m])) {
          hidden[m] += 1.0 / PROBES;
        } else {
          shifts[m] = Math.max(shifts[m], Math.abs(changed[m][0] - plain[m][0]));
        }
      }
    }
    job.put("hidden", hidden);
    job.put("shifts", shifts);
  }

  private static boolean isZero(float[] row) {
    return Arrays.equals(row, new float[row.length]);
  }
}
