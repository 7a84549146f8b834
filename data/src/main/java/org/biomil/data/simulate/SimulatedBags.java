package org.biomil.data.simulate;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.internal.bags.BagTable;
import org.biomil.data.internal.table.CsvWriter;

/**
 * Generated feature bags, with the truth that real data lacks.
 *
 * @param bags labelled, each of another subject
 * @param instanceLabels for each bag, the class of each of its instances
 */
public record SimulatedBags(List<Bag> bags, List<List<String>> instanceLabels) {
  /** Copies the lists. */
  public SimulatedBags {
    bags = List.copyOf(bags);
    instanceLabels = instanceLabels.stream().map(List::copyOf).toList();
  }

  /** The bags as a data set. */
  public Dataset dataset() {
    return Dataset.of("simulated bags", bags);
  }

  /**
   * Writes three bag tables: {@code test.csv} with every fourth bag of each class, {@code
   * train.csv} with the others and {@code bags.csv} with all. {@code instances.csv} gives the
   * {@code label} of each {@code instance}, counted from 1, of each bag {@code id}.
   */
  public void write(Path directory) {
    List<Bag> training = new ArrayList<>();
    List<Bag> test = new ArrayList<>();
    Map<String, Integer> seen = new HashMap<>();
    for (Bag bag : bags) {
      (seen.merge(bag.label().orElse(""), 1, Integer::sum) % 4 == 2 ? test : training).add(bag);
    }
    BagTable.write(directory.resolve("bags.csv"), bags);
    BagTable.write(directory.resolve("train.csv"), training);
    if (!test.isEmpty()) {
      BagTable.write(directory.resolve("test.csv"), test);
    }
    CsvWriter.write(
        directory.resolve("instances.csv"),
        List.of("id", "instance", "label"),
        csv -> {
          for (int b = 0; b < bags.size(); b++) {
            for (int j = 0; j < instanceLabels.get(b).size(); j++) {
              csv.row(bags.get(b).id(), j + 1, instanceLabels.get(b).get(j));
            }
          }
        });
  }
}
