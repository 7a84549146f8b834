package org.biomil.data.internal.bags;

import java.io.File;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Features;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.labels.Labels;

/** Describes a data set without reading its signals. */
public final class DatasetSummary {
  private static final int LISTED = 30;

  private DatasetSummary() {}

  /** Names and values, in the order in which to show them. */
  public static Map<String, Object> of(Dataset data) {
    List<Bag> bags = data.bags();
    boolean features = bags.get(0).content() instanceof Features;
    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("file", data.name());
    summary.put("kind", kind(data));
    summary.put("bags", bags.size());
    summary.put("subjects", subjects(bags));
    putIfAny(summary, "without subject", bags.stream().filter(b -> b.subject().isEmpty()).count());
    putIfAny(summary, "without label", bags.stream().filter(b -> b.label().isEmpty()).count());
    if (features) {
      describeFeatures(bags.stream().map(Bag::features).toList(), summary);
    } else {
      describeSignals(bags, summary);
    }
    describeLabels(bags, summary);
    return summary;
  }

  private static String kind(Dataset data) {
    if (!(data.bags().get(0).content() instanceof Segment segment)) {
      return "bags of features";
    }
    if (!new File(segment.recording().name()).exists()) {
      return "series";
    }
    return new File(data.name()).isDirectory() ? "folder of recordings" : "manifest";
  }

  /** A bag with several classes counts for each. */
  private static void describeLabels(List<Bag> bags, Map<String, Object> summary) {
    Map<String, List<Bag>> byClass = new TreeMap<>(Labels.NATURAL);
    Map<String, List<Bag>> byLabel =
        bags.stream()
            .filter(b -> b.label().isPresent())
            .collect(Collectors.groupingBy(Labels::require));
    long several = 0;
    for (Map.Entry<String, List<Bag>> label : byLabel.entrySet()) {
      List<String> parts = Labels.parts(label.getKey());
      several += parts.size() > 1 ? label.getValue().size() : 0;
      parts.forEach(
          p -> byClass.computeIfAbsent(p, k -> new ArrayList<>()).addAll(label.getValue()));
    }
    putIfAny(summary, "with several classes", several);
    Stream<Map.Entry<String, List<Bag>>> listed = byClass.entrySet().stream();
    if (byClass.size() > LISTED) {
      summary.put("distinct labels", byClass.size());
      if (byLabel.keySet().stream().allMatch(label -> Labels.number(label).isPresent())) {
        summary.put(
            "labels",
            spread(
                bags.stream().flatMap(b -> b.label().stream()).mapToDouble(Double::parseDouble)));
        return;
      }
      listed = listed.sorted(Comparator.comparingInt(c -> -c.getValue().size())).limit(LISTED);
    }
    if (!byClass.isEmpty()) {
      summary.put(
          byClass.size() > LISTED ? "commonest classes" : "classes",
          listed.map(entry -> share(entry.getKey(), entry.getValue(), bags.size())).toList());
    }
  }

  private static Map<String, Object> share(String label, List<Bag> members, int total) {
    Map<String, Object> share = new LinkedHashMap<>();
    share.put("label", label);
    share.put("bags", members.size());
    share.put("percent", Math.round(1000.0 * members.size() / total) / 10.0);
    putIfAny(share, "subjects", subjects(members));
    return share;
  }

  private static void describeFeatures(List<Features> bags, Map<String, Object> summary) {
    List<String> names = bags.get(0).names();
    summary.put("instances", bags.stream().mapToLong(bag -> bag.rows().length).sum());
    summary.put("features", bags.get(0).width());
    if (!names.isEmpty()) {
      summary.put(
          names.size() > LISTED ? "first feature names" : "feature names",
          names.stream().limit(LISTED).toList());
    }
    long missing = 0;
    for (Features bag : bags) {
      for (double[] row : bag.rows()) {
        missing += DoubleStream.of(row).filter(Double::isNaN).count();
      }
    }
    summary.put("missing values", missing);
    summary.put("instances per bag", spread(bags.stream().mapToDouble(bag -> bag.rows().length)));
  }

  private static void describeSignals(List<Bag> bags, Map<String, Object> summary) {
    Map<String, Recording> recordings = new LinkedHashMap<>();
    bags.forEach(
        bag -> recordings.put(bag.segment().recording().name(), bag.segment().recording()));
    summary.put("recordings", recordings.size());
    summary.put("seconds", bags.stream().mapToDouble(bag -> bag.segment().duration()).sum());
    summary.put("seconds per bag", spread(bags.stream().mapToDouble(b -> b.segment().duration())));
    Map<List<?>, Map<String, Object>> channels = new LinkedHashMap<>();
    recordings.values().stream()
        .flatMap(recording -> recording.channels().stream())
        .forEach(
            channel -> {
              Map<String, Object> row =
                  channels.computeIfAbsent(
                      List.of(channel.name(), channel.unit(), channel.rate()),
                      key -> new LinkedHashMap<>());
              row.put("name", channel.name());
              row.put("unit", channel.unit());
              row.put("rate", channel.rate());
              row.merge("recordings", 1, (count, one) -> (Integer) count + 1);
            });
    summary.put("channels", List.copyOf(channels.values()));
  }

  private static long subjects(List<Bag> bags) {
    return bags.stream().flatMap(bag -> bag.subject().stream()).distinct().count();
  }

  private static Map<String, Object> spread(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    Map<String, Object> spread = new LinkedHashMap<>();
    spread.put("min", sorted[0]);
    spread.put("median", new Median().evaluate(sorted));
    spread.put("max", sorted[sorted.length - 1]);
    return spread;
  }

  private static void putIfAny(Map<String, Object> map, String name, long count) {
    if (count > 0) {
      map.put(name, count);
    }
  }
}
