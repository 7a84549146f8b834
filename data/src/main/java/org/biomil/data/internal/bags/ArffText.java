package org.biomil.data.internal.bags;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.biomil.data.BadInputException;

/** Splits ARFF into lines of words. Quotes and comments are removed, and a brace is a word. */
final class ArffText {
  private static final int MAX_LINE = 32_000_000;
  private static final int MAX_WORDS = 1_000_000;

  private final Reader text;
  private final char[] buffer = new char[1 << 10];
  private int at;
  private int filled;
  private int ahead;
  private int length;
  private long line;

  ArffText(Reader text) throws IOException {
    this.text = text;
    take();
  }

  /** The number of the line that was read last, from 1. */
  long line() {
    return line;
  }

  /** The words of the next line that has any; empty at the end of the text. */
  List<String> next() throws IOException {
    List<String> words = new ArrayList<>();
    while (words.isEmpty() && ahead >= 0) {
      line++;
      length = 0;
      while (!atLineEnd()) {
        readWord(words);
      }
      if (take() == '\r' && ahead == '\n') {
        take();
      }
    }
    return words;
  }

  private void readWord(List<String> words) throws IOException {
    if (words.size() > MAX_WORDS) {
      throw new BadInputException("expected at most " + MAX_WORDS + " values in a line");
    }
    if (ahead == '%') {
      while (!atLineEnd()) {
        take();
      }
    } else if (ahead == '"' || ahead == '\'') {
      words.add(quoted(take()));
    } else if (ahead == '{' || ahead == '}') {
      words.add(Character.toString(take()));
    } else if (ahead <= ' ' || ahead == ',') {
      take();
    } else {
      StringBuilder word = new StringBuilder();
      while (ahead > ' ' && ",{}%".indexOf(ahead) < 0) {
        word.append((char) take());
      }
      words.add(word.toString());
    }
  }

  private String quoted(int quote) throws IOException {
    StringBuilder word = new StringBuilder();
    for (int c = take(); c != quote; c = take()) {
      if (c < 0 || c == '\n' || c == '\r') {
        throw new BadInputException("a quote is never closed");
      }
      word.append((char) (c == '\\' ? unescape(take()) : c));
    }
    return word.toString();
  }

  private static int unescape(int c) {
    return switch (c) {
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      default -> c;
    };
  }

  private boolean atLineEnd() {
    return ahead < 0 || ahead == '\n' || ahead == '\r';
  }

  private int take() throws IOException {
    if (++length > MAX_LINE) {
      throw new BadInputException("expected at most " + MAX_LINE + " characters in a line");
    }
    if (at == filled) {
      filled = Math.max(0, text.read(buffer));
      at = 0;
    }
    int taken = ahead;
    ahead = at < filled ? buffer[at++] : -1;
    return taken;
  }
}
