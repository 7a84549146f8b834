package org.biomil.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.biomil.data.BadInputException;
import org.biomil.data.simulate.SimulatedBags;
import org.biomil.inference.Model;
import org.biomil.inference.Sampler;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Write simulated data with known answers.",
    footer = {
      "  biomil simulate ecg --out ecg",
      "  biomil simulate --from muscles.biomil --out generated"
    },
    subcommands = {
      SimulateEcgCommand.class,
      SimulateSemgCommand.class,
      SimulateMuptCommand.class,
      SimulateNeedleCommand.class,
      SimulateBcgCommand.class,
    })
final class SimulateCommand extends Action {
  @Option(
      names = "--from",
      paramLabel = "MODEL",
      description = "Sample from this bif or fib model instead.")
  @Reads
  private @Nullable Path from;

  @Option(names = "--out", paramLabel = "DIR", description = "With --from, the folder to write.")
  @Writes(
      folder = true,
      also = {"bags.csv", "train.csv", "test.csv", "instances.csv"})
  private @Nullable Path out;

  @Option(
      names = "--bags",
      paramLabel = "N",
      description = "With --from, the number of bags (default: 120).")
  private int bags = 120;

  @Override
  void run(Console console) {
    if (from == null || out == null) {
      throw new BadInputException(
          "expected a kind of data, as in 'simulate mupt --out DIR', or --from MODEL --out DIR; see 'biomil simulate --help'");
    }
    try (Model model = Model.load(from)) {
      write(Sampler.sample(model, bags, seed(1)), out, console);
    }
  }

  static void write(SimulatedBags simulated, Path folder, Console console) {
    simulated.write(folder);
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("table", folder.resolve("bags.csv").toString());
    result.put("simulated_bags", simulated.bags().size());
    result.put("instances", simulated.instanceLabels().stream().mapToInt(List::size).sum());
    console.result(result);
  }
}
