package org.biomil.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.biomil.data.Annotation;
import org.biomil.data.Channel;
import org.biomil.data.SharedData;
import org.biomil.data.internal.wfdb.WfdbWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataCommandsTest {
  @TempDir Path folder;

  @Test
  void windowsWritesAManifestThatInspectDescribes() {
    List<Channel> channels = List.of(new Channel("II", "mV", 10, 450));
    Path record = WfdbWriter.write(folder.resolve("p"), channels, new double[1][450], List.of());
    WfdbWriter.writeAnnotations(folder.resolve("p.atr"), 10, List.of(new Annotation(12, 0, "V")));
    Path manifest = folder.resolve("m.csv");
    Cli.ok("windows", record, "--seconds", 10, "--label-from", "atr:V", "--out", manifest);

    JsonNode summary = Cli.ok("inspect", manifest, "--json").json();
    assertThat(summary.get("bags").asInt()).isEqualTo(4);
    assertThat(summary.get("subjects").asInt()).isOne();
    assertThat(summary.at("/classes/0").toString())
        .isEqualTo("{\"label\":\"V\",\"bags\":1,\"percent\":25.0,\"subjects\":1}");
    assertThat(summary.at("/channels/0/name").asText()).isEqualTo("II");
    assertThat(Cli.refused("windows", record, "--out", record)).contains("is an input");
  }

  @Test
  void fetchTakesMuskFromAMirrorOnLoopback() throws IOException {
    byte[] musk = Files.readAllBytes(SharedData.path("mil").resolve("clean1.data"));
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          boolean found = exchange.getRequestURI().getPath().equals("/clean1.data");
          exchange.sendResponseHeaders(found ? 200 : 404, found ? musk.length : -1);
          if (found) {
            exchange.getResponseBody().write(musk);
          }
          exchange.close();
        });
    server.start();
    try {
      String mirror = "http://127.0.0.1:" + server.getAddress().getPort();
      Cli run = Cli.ok("fetch", "musk1", "--out", folder, "--mirror", mirror);
      assertThat(run.out()).contains("Dietterich");
      assertThat(run.err()).contains("[####################]");
      assertThat(Cli.refused("fetch", "musk", "--out", folder, "--mirror", mirror))
          .contains("did you mean 'musk1'?");
    } finally {
      server.stop(0);
    }
    JsonNode summary = Cli.ok("inspect", folder.resolve("clean1.data"), "--json").json();
    assertThat(List.of("bags", "instances", "features"))
        .extracting(key -> summary.get(key).asInt())
        .containsExactly(92, 476, 166);
  }
}
