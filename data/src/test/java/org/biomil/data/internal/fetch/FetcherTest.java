package org.biomil.data.internal.fetch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.biomil.data.BadInputException;
import org.biomil.data.SharedData;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs against a server of its own on loopback. */
class FetcherTest {
  /** The checksum is the test vector of FIPS 180. */
  private static final RemoteFile ABC =
      new RemoteFile("abc", 3, "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");

  private final Map<String, byte[]> served = new ConcurrentHashMap<>();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final List<Long> waits = new ArrayList<>();

  /** What to answer before the file: a status, and perhaps a header's name and value. */
  private final Queue<List<String>> detours = new ConcurrentLinkedQueue<>();

  private volatile boolean honoursRanges = true;
  private volatile int bytesBeforeBreak = Integer.MAX_VALUE;
  private HttpServer server;
  @TempDir Path folder;

  @BeforeEach
  void startServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext("/data/", this::answer);
    server.start();
    serve("abc");
  }

  @AfterEach
  void stopServer() {
    server.stop(0);
  }

  @Test
  void downloadsOnceAndReportsProgress() {
    List<Long> progress = new ArrayList<>();
    assertThat(fetcher(false).run(progress::add)).isOne();
    assertThat(fetcher(false).run(progress::add)).isZero();
    assertThat(folder.toFile().list()).containsExactly("abc");
    assertThat(requests).containsExactly("abc null");
    assertThat(progress).isSorted().endsWith(3L);
  }

  @Test
  void resumesAfterEachBrokenConnection() {
    bytesBeforeBreak = 1;
    assertFetched(false);
    assertThat(requests).containsExactly("abc null", "abc bytes=1-", "abc bytes=2-");
  }

  @Test
  void recoversFromWhateverAnEarlierRunLeft() throws IOException {
    for (boolean ranges : List.of(true, false)) {
      for (String left : List.of("a", "x", "abc", "abcd")) {
        honoursRanges = ranges;
        Files.writeString(folder.resolve("abc.part"), left);
        Files.writeString(folder.resolve("abc"), "abd");
        assertFetched(false);
      }
    }
  }

  @Test
  void unpacksThePublishersFileOrTakesAMirrorsPlainOne() throws IOException {
    assertFetched(true);
    Files.delete(folder.resolve("abc"));
    served.clear();
    served.put("abc.Z", HexFormat.of().parseHex("1f9d9061c48c01"));
    assertFetched(true);
  }

  @Test
  void keepsTheOldFileWhenTheDownloadIsWrong() throws IOException {
    Files.writeString(folder.resolve("abc"), "old");
    serve("abd");
    assertRefused("wrong checksum");
    serve("abc".repeat(100_000));
    assertRefused("wrong checksum");
    served.clear();
    assertRefused("404");
    assertThat(folder.toFile().list()).containsExactly("abc");
    assertThat(folder.resolve("abc")).hasContent("old");
  }

  @Test
  void givesUpOnAServerThatSendsNothing() {
    bytesBeforeBreak = 0;
    assertRefused("again to resume");
  }

  @Test
  void followsEveryKindOfRedirectAndStillResumes() throws IOException {
    served.put("moved", served.remove("abc"));
    Files.writeString(folder.resolve("abc.part"), "a");
    for (String status : List.of("301", "302", "303", "307", "308")) {
      detours.add(List.of(status, "Location", "moved"));
    }
    assertFetched(false);
    assertThat(requests).hasSize(6).endsWith("moved bytes=1-");
    assertThat(waits).isEmpty();
  }

  @Test
  void refusesRedirectsThatCircleOrLeaveTheWeb() {
    detours.addAll(Collections.nCopies(11, List.of("308", "Location", "abc")));
    assertRefused("more than 10 times");
    URI secure = URI.create("https://127.0.0.1/a");
    assertThat(HttpTransfer.redirected(URI.create("http://127.0.0.1/a"), secure.toString()))
        .isEqualTo(secure);
    for (String location : List.of("http://127.0.0.1/a", "file:/a", "https://[")) {
      assertThatThrownBy(() -> HttpTransfer.redirected(secure, location))
          .hasMessageContaining("is not followed");
    }
  }

  @Test
  void waitsAsLongAsABusyServerAsks() {
    ZonedDateTime later = ZonedDateTime.now(ZoneOffset.UTC).plusSeconds(200);
    detours.add(List.of("429", "Retry-After", "7"));
    detours.add(List.of("503", "Retry-After", DateTimeFormatter.RFC_1123_DATE_TIME.format(later)));
    detours.add(List.of("503", "Retry-After", "soon"));
    assertFetched(false);
    assertThat(waits).hasSize(3).startsWith(7L).endsWith(4L);
    assertThat(waits.get(1)).isBetween(100L, 200L);
  }

  @Test
  void backsOffAndThenGivesUp() {
    detours.addAll(Collections.nCopies(5, List.of("503")));
    assertRefused("HTTP status 503");
    detours.add(List.of("429", "Retry-After", "86400"));
    assertRefused("wait 86400 s");
    assertThat(waits).containsExactly(1L, 2L, 4L, 8L);
  }

  @Test
  void listsTheChecksumsOfThePublishedFiles() throws IOException {
    assertThat(PublicData.named("mitdb").files()).hasSize(48 * 3);
    for (var set : Map.of("mitdb", "mitdb", "musk1", "mil").entrySet()) {
      for (RemoteFile file : PublicData.named(set.getKey()).files()) {
        assertThat(file.isAt(SharedData.path(set.getValue()).resolve(file.name()))).isTrue();
      }
    }
  }

  private void serve(String content) {
    served.put("abc", content.getBytes(StandardCharsets.UTF_8));
  }

  private Fetcher fetcher(boolean compressed) {
    URI mirror = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/data");
    return new Fetcher(
        new PublicData(mirror, List.of(ABC), compressed, "").at(mirror), folder, waits::add);
  }

  private void assertFetched(boolean compressed) {
    fetcher(compressed).run(bytes -> {});
    assertThat(folder.resolve("abc")).hasContent("abc");
    assertThat(folder.toFile().list()).containsExactly("abc");
  }

  private void assertRefused(String message) {
    assertThatThrownBy(() -> fetcher(false).run(bytes -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private void answer(HttpExchange exchange) throws IOException {
    String name = exchange.getRequestURI().getPath().substring("/data/".length());
    String range = exchange.getRequestHeaders().getFirst("Range");
    requests.add(name + " " + range);
    List<String> detour = detours.poll();
    if (detour != null) {
      if (detour.size() > 1) {
        exchange.getResponseHeaders().set(detour.get(1), detour.get(2));
      }
      exchange.sendResponseHeaders(Integer.parseInt(detour.get(0)), -1);
      exchange.close();
      return;
    }
    byte[] content = served.get(name);
    int from = range != null && honoursRanges ? Integer.parseInt(range.replaceAll("\\D", "")) : 0;
    if (content == null || from >= content.length) {
      exchange.sendResponseHeaders(content == null ? 404 : 416, -1);
    } else {
      exchange.sendResponseHeaders(from > 0 ? 206 : 200, content.length - from);
      exchange
          .getResponseBody()
          .write(content, from, Math.min(bytesBeforeBreak, content.length - from));
      exchange.getResponseBody().flush();
      // Closing a body that is too short throws, and the server then drops the connection.
      exchange.getResponseBody().close();
    }
    exchange.close();
  }
}
