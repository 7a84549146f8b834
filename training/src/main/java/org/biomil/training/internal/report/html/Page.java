package org.biomil.training.internal.report.html;

import static org.biomil.training.internal.report.html.Html.attr;
import static org.biomil.training.internal.report.html.Html.tag;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.biomil.data.Bag;
import org.biomil.data.Segment;
import org.biomil.data.internal.wfdb.Wfdb;
import org.biomil.inference.internal.Provenance;
import org.biomil.inference.internal.Version;

/** A whole report: the answer, warnings and chief figures, then its sections. */
public final class Page {
  /** The policy forbids scripts and requests, whatever the page may come to hold. */
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8"/>
      <meta name="viewport" content="width=device-width, initial-scale=1"/>
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"/>
      """;

  private final String kind;
  private final String answer;
  private final List<Html> warnings = new ArrayList<>();
  private final List<Html> paragraphs = new ArrayList<>();
  private final List<Html> tiles = new ArrayList<>();
  private final List<Section> sections = new ArrayList<>();

  /** A page of this {@code kind} whose headline is {@code answer}. */
  public Page(String kind, String answer) {
    this.kind = kind;
    this.answer = answer;
  }

  /** Adds an opening paragraph. */
  public void lead(String text) {
    paragraphs.add(tag("p.lead", text));
  }

  /** Adds a titled remark below the opening. */
  public void note(String title, String text) {
    paragraphs.add(tag("p.note", tag("b", title + ". "), text));
  }

  /** Puts a warning right under the headline. */
  public void warnOfOverlap(String sentence) {
    warn("Overlap with the training data", sentence + ".");
  }

  /** Puts the signs that a model has not learned right under the headline. */
  public void warnOfTraining(Provenance provenance) {
    List<String> sentences = provenance.heldOut().warnings();
    if (!sentences.isEmpty()) {
      warn(
          "This model may not have learned its task",
          sentences.stream()
              .filter(one -> !one.isEmpty())
              .map(one -> Character.toUpperCase(one.charAt(0)) + one.substring(1) + ".")
              .collect(Collectors.joining(" ")));
    }
  }

  /** Adds a warning at the top. */
  public void warn(String title, String text) {
    warnings.add(tag("p.warning", attr("role", "alert"), tag("b", title + ". "), text));
  }

  /** Says so if {@code bags} come from a simulator, which marks its subjects and its headers. */
  public void noteIfSimulated(List<Bag> bags) {
    if (bags.stream().anyMatch(bag -> bag.subject().orElse("").startsWith("simulated-"))
        || bags.stream().limit(1).anyMatch(Page::hasSimulatedHeader)) {
      note("Simulated data", "These results say nothing about real patients.");
    }
  }

  private static boolean hasSimulatedHeader(Bag bag) {
    return bag.content() instanceof Segment segment
        && new File(segment.recording().name()).isFile()
        && Wfdb.comments(segment.recording()).stream()
            .anyMatch(comment -> comment.contains("simulated by biomil"));
  }

  /** Adds a chief figure. */
  public void tile(String name, String value, String detail) {
    tiles.add(tag("div.tile", name, tag("b", value), tag("span.detail", detail)));
  }

  /** Adds a section, unless it is empty. */
  public void add(Section section) {
    if (!section.cards().isEmpty()) {
      sections.add(section);
    }
  }

  /** The whole document. */
  public String html() {
    Html brand =
        tag(
            "div.brand",
            tag("b", "biomil"),
            tag("span", kind),
            tag("small", "Research software, not a medical device"));
    Html header =
        tag(
            "header",
            brand,
            tag("h1", answer),
            warnings,
            paragraphs,
            tag("div.tiles", tiles),
            tag("nav", sections.stream().map(Section::link).toList()));
    Html footer =
        tag(
            "footer",
            "Made by biomil "
                + Version.BIOMIL
                + ", which is research software and not a medical device. Do not base a diagnosis or a treatment on this report.");
    Html body =
        tag("body", header, tag("main", sections.stream().map(Section::html).toList()), footer);
    return HEAD
        + tag("title", kind + ": " + answer)
        + "\n<style>\n"
        + style()
        + "</style></head>\n"
        + body
        + "</html>\n";
  }

  private static String style() {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream("report.css"))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
