package org.biomil.cli;

import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.biomil.data.internal.fetch.Fetcher;
import org.biomil.data.internal.fetch.PublicData;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fetch",
    description = "Download a public data set and verify its checksums. Run it again to resume.",
    footer = "  biomil fetch mitdb --out mitdb")
@SuppressWarnings("NullAway.Init")
final class FetchCommand extends Action {
  private static final int KILOBYTE = 1000;

  @Parameters(
      paramLabel = "NAME",
      description = "mitdb (MIT-BIH Arrhythmia Database, 94 MB) or musk1 (bags of molecules).")
  private String name;

  @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder to fill.")
  @Writes(folder = true)
  private Path out;

  @Option(
      names = "--mirror",
      paramLabel = "URL",
      description = "A web folder with the same files, in place of the publisher's.")
  private @Nullable URI mirror;

  @Override
  void run(Console console) {
    PublicData data = mirror == null ? PublicData.named(name) : PublicData.named(name).at(mirror);
    Fetcher fetcher = new Fetcher(data, out);
    Map<String, Object> result = new LinkedHashMap<>();
    result.put("folder", out.toString());
    result.put("files", data.files().size());
    int total = (int) (data.bytes() / KILOBYTE);
    try (ProgressDisplay bar = new ProgressDisplay(console)) {
      result.put(
          "downloaded",
          fetcher.run(bytes -> bar.step(name + ", kB", (int) (bytes / KILOBYTE), total, Map.of())));
    }
    result.put("credit", data.credit());
    console.result(result);
  }
}
