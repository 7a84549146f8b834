package org.biomil.cli;

import java.nio.file.Path;
import org.biomil.data.simulate.MuptSimulator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "mupt",
    description = "Motor units of normal, myopathic and neurogenic muscles, as bag tables.",
    footer = "  biomil simulate mupt --out muscles")
@SuppressWarnings("NullAway.Init")
final class SimulateMuptCommand extends Action {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write.")
  @Writes(
      folder = true,
      also = {"bags.csv", "train.csv", "test.csv", "instances.csv"})
  private Path out;

  @Option(
      names = {"--muscles", "--subjects"},
      paramLabel = "N",
      description = "Number of muscles, one per subject (default: 120).")
  private int muscles = 120;

  @Override
  void run(Console console) {
    SimulateCommand.write(
        MuptSimulator.defaults().muscles(muscles).seed(seed(1)).generate(), out, console);
  }
}
