package org.biomil.training.internal.report.html;

import static org.biomil.training.internal.report.html.Html.attr;
import static org.biomil.training.internal.report.html.Html.tag;

import java.util.List;
import java.util.Locale;

/** A titled part of a page. One without cards is left out. */
public record Section(String title, String introduction, List<Html> cards) {
  public Section {
    cards = cards.stream().filter(card -> !card.isEmpty()).toList();
  }

  /** A card half as wide as the page. */
  public static Html card(String title, String caption, Html content) {
    return card("div.card", title, caption, content);
  }

  private static Html card(String selector, String title, String caption, Html content) {
    return tag(
        selector,
        title.isEmpty() ? Html.NONE : tag("h3", title),
        caption.isEmpty() ? Html.NONE : tag("p.caption", caption),
        content);
  }

  /** A card as wide as the page. */
  public static Html wide(String title, String caption, Html content) {
    return card("div.card.wide", title, caption, content);
  }

  Html link() {
    return tag("a", attr("href", "#" + id()), title);
  }

  Html html() {
    return tag(
        "section",
        attr("id", id()),
        tag("h2", title),
        introduction.isEmpty() ? Html.NONE : tag("p.intro", introduction),
        tag("div.cards", cards));
  }

  private String id() {
    return title.toLowerCase(Locale.ROOT).replace(' ', '-');
  }
}
