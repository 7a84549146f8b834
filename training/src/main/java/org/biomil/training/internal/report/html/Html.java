package org.biomil.training.internal.report.html;

import java.util.Collection;
import java.util.List;
import java.util.regex.Pattern;

/** Markup that is safe to write. Any other content is taken as text and escaped. */
public final class Html {
  public static final Html NONE = new Html("");

  private static final int LONGEST_TEXT = 1000;

  /** Controls, non-characters, lone surrogates and the marks that reverse the text after them. */
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}\\x{202A}-\\x{202E}\\x{2066}-\\x{2069}]");

  private final String markup;

  /** An attribute, to pass among an element's content. */
  public record Attribute(String name, Object value) {}

  private Html(String markup) {
    this.markup = markup;
  }

  /** An attribute, whose value is escaped when written. */
  public static Attribute attr(String name, Object value) {
    return new Attribute(name, value);
  }

  /**
   * An element.
   *
   * @param selector the name and any classes, as in {@code p.note}; never a user's text
   * @param content attributes, markup, text, and collections of these
   */
  public static Html tag(String selector, Object... content) {
    List<String> names = List.of(selector.split("\\.", -1));
    StringBuilder opening = new StringBuilder("<" + names.get(0));
    StringBuilder inside = new StringBuilder();
    if (names.size() > 1) {
      append(attr("class", String.join(" ", names.subList(1, names.size()))), opening, inside);
    }
    append(List.of(content), opening, inside);
    return new Html(opening + ">" + inside + "</" + names.get(0) + ">");
  }

  /** Pieces of content, one after another. */
  public static Html join(Object... content) {
    StringBuilder inside = new StringBuilder();
    append(List.of(content), new StringBuilder(), inside);
    return new Html(inside.toString());
  }

  private static void append(Object content, StringBuilder opening, StringBuilder inside) {
    if (content instanceof Attribute attribute) {
      opening.append(' ').append(attribute.name).append("=\"");
      opening.append(escape(attribute.value.toString())).append('"');
    } else if (content instanceof Collection<?> items) {
      items.forEach(item -> append(item, opening, inside));
    } else if (content instanceof Html html) {
      inside.append(html.markup);
    } else {
      inside.append(escape(Formatting.clip(content.toString(), LONGEST_TEXT)));
    }
  }

  private static String escape(String text) {
    return UNPRINTABLE
        .matcher(text)
        .replaceAll(" ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  boolean isEmpty() {
    return markup.isEmpty();
  }

  @Override
  public String toString() {
    return markup;
  }
}
