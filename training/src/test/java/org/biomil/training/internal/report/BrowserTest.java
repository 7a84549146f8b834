package org.biomil.training.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.biomil.training.internal.report.html.Html;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lays every kind of report out in headless Chromium, at a phone's and a laptop's width. */
class BrowserTest {
  /** Runs in a page around the reports, which hold no script themselves. */
  private static final String CHECKS =
      """
      <script>
      function faults(frame) {
        const page = frame.contentDocument, all = query => [...page.querySelectorAll(query)];
        const box = element => element.getBoundingClientRect();
        const checks = {
          unstyled: frame.contentWindow.getComputedStyle(page.querySelector('.cards')).display !== 'grid',
          sideways: page.documentElement.scrollWidth > frame.clientWidth,
          markup: all('i').length > 0,
          links: all('nav a').some(link => !page.querySelector(link.getAttribute('href'))),
          narrow: all('.plot > svg').some(svg => box(svg).width < 200),
          undrawn: all('.plot path').some(path => !(path.getTotalLength() > 0)),
          tiny: all('.plot text').some(text => box(text).height < 10),
          spilt: all('.plot text').some(text => box(text).left < box(text.closest('.card')).left
              || box(text).right > box(text.closest('.card')).right)
        };
        return Object.keys(checks).filter(name => checks[name]).join(' ') || 'fine';
      }
      onload = () => document.body.textContent = [...document.querySelectorAll('iframe')]
          .map(frame => `[[${frame.title} at ${frame.width}: ${faults(frame)}]]`).join('');
      </script>
      """;

  @Test
  void everyReportFitsAndIsLegible(@TempDir Path folder) throws IOException, InterruptedException {
    Optional<Path> chromium = chromium();
    assumeTrue(
        chromium.isPresent(), "no chromium on the PATH, so reports are not opened in a browser");
    StringBuilder frames = new StringBuilder("<!DOCTYPE html><meta charset=utf-8><body>");
    Pages.all()
        .forEach(
            (name, html) -> {
              for (int width : new int[] {360, 1280}) {
                frames.append(
                    Html.tag(
                        "iframe",
                        Html.attr("title", name),
                        Html.attr("width", width),
                        Html.attr("srcdoc", html)));
              }
            });
    Path page = Files.writeString(folder.resolve("frames.html"), frames + CHECKS);
    List<String> results =
        Pattern.compile("\\[\\[(.*?)]]")
            .matcher(open(chromium.orElseThrow(), page))
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(results)
        .hasSize(2 * Pages.all().size())
        .allMatch(result -> result.endsWith(": fine"));
  }

  private static String open(Path chromium, Path page) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                chromium.toString(),
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + page.resolveSibling("profile"),
                "--dump-dom",
                page.toUri().toString()));
    if ("root".equals(System.getProperty("user.name"))) {
      // Chromium cannot start its sandbox as root.
      command.add(1, "--no-sandbox");
    }
    Path dom = page.resolveSibling("dom.html");
    Path log = page.resolveSibling("chromium.log");
    Process browser =
        new ProcessBuilder(command)
            .redirectOutput(dom.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(browser.waitFor(5, TimeUnit.MINUTES)).as("Chromium finished").isTrue();
      assertThat(browser.exitValue()).as(Files.readString(log)).isZero();
    } finally {
      browser.descendants().forEach(ProcessHandle::destroyForcibly);
      browser.destroyForcibly();
    }
    return Files.readString(dom);
  }

  private static Optional<Path> chromium() {
    return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
        .flatMap(
            folder -> Stream.of("chromium", "chromium-browser").map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }
}
