package org.biomil.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Damages a good file in many seeded ways, to show that its parser only ever reads or refuses. */
public final class Mutations {
  private static final int HEAD = 1024;
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?");
  private static final List<String> NUMBERS =
      List.of(
          "0",
          "1",
          "-1",
          "",
          "0.5",
          "65536",
          "99999999",
          "2147483647",
          "-2147483648",
          "4294967296",
          "99999999999999999999",
          "1e308",
          "1e-320",
          "NaN");
  private static final int[] WORDS = {0, -1, 0x7fffffff, 0xffffff7f, 0x80000000, 0x00ffff00, 0x40};
  private static final String MARKS = "\0\n\r\t ,;\"'#/:()[]{}-+.e~";

  private Mutations() {}

  /**
   * Overwrites {@code file} with {@code count} mutants in turn, hands each to {@code parser}, and
   * restores it. The parser must accept the original, and may throw only {@link BadInputException}.
   *
   * @return how many mutants were refused
   */
  public static int run(Path file, int count, Consumer<Path> parser) {
    parser.accept(file);
    try {
      byte[] original = Files.readAllBytes(file);
      int refused = 0;
      for (int seed = 0; seed < count; seed++) {
        Files.write(file, mutate(original, new Random(seed * 0x9e3779b97f4a7c15L)));
        refused += isRefused(file, parser, seed) ? 1 : 0;
      }
      Files.write(file, original);
      return refused;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A copy of {@code original} with one to three faults, for content inside an archive. */
  public static byte[] mutate(byte[] original, Random random) {
    byte[] bytes = original;
    for (int faults = 1 + random.nextInt(3); faults > 0 && bytes.length > 0; faults--) {
      bytes = fault(bytes.clone(), random);
    }
    return bytes;
  }

  private static boolean isRefused(Path file, Consumer<Path> parser, int seed) {
    try {
      parser.accept(file);
      return false;
    } catch (BadInputException e) {
      return true;
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError e) {
      throw new AssertionError("mutant " + seed + " of " + file + " crashed its parser: " + e, e);
    }
  }

  /** Half of the faults fall near the start, where formats keep their sizes. */
  private static byte[] fault(byte[] bytes, Random random) {
    int at = random.nextInt(random.nextBoolean() ? Math.min(HEAD, bytes.length) : bytes.length);
    int end = Math.min(bytes.length, at + 1 + random.nextInt(32));
    switch (random.nextInt(10)) {
      case 0 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 1 -> bytes[at] = (byte) random.nextInt();
      case 2 -> bytes[at] = (byte) MARKS.charAt(random.nextInt(MARKS.length()));
      case 3, 4 -> {
        int word = WORDS[random.nextInt(WORDS.length)];
        for (int i = at & ~3; i < Math.min(bytes.length, (at & ~3) + 4); i++) {
          bytes[i] = (byte) (word >> (8 * (i & 3)));
        }
      }
      case 5 -> {
        return Arrays.copyOf(bytes, at);
      }
      case 6 -> {
        return random.nextBoolean()
            ? splice(bytes, at, end, new byte[0])
            : splice(bytes, at, at, Arrays.copyOfRange(bytes, at, end));
      }
      default -> {
        return replaceNumber(bytes, random);
      }
    }
    return bytes;
  }

  /**
   * Swaps a written number for an extreme one; half the time over its padding, for fixed fields.
   */
  private static byte[] replaceNumber(byte[] bytes, Random random) {
    String text =
        new String(bytes, 0, Math.min(bytes.length, 8 * HEAD), StandardCharsets.ISO_8859_1);
    List<MatchResult> numbers = NUMBER.matcher(text).results().toList();
    if (numbers.isEmpty()) {
      return bytes;
    }
    MatchResult old = numbers.get(random.nextInt(numbers.size()));
    String extreme = NUMBERS.get(random.nextInt(NUMBERS.size()));
    int end = old.end();
    if (random.nextBoolean()) {
      extreme += " ".repeat(Math.max(0, old.group().length() - extreme.length()));
      end = Math.min(bytes.length, old.start() + extreme.length());
    }
    return splice(bytes, old.start(), end, extreme.getBytes(StandardCharsets.ISO_8859_1));
  }

  private static byte[] splice(byte[] bytes, int from, int to, byte[] insert) {
    byte[] result = Arrays.copyOf(bytes, bytes.length - (to - from) + insert.length);
    System.arraycopy(insert, 0, result, from, insert.length);
    System.arraycopy(bytes, to, result, from + insert.length, bytes.length - to);
    return result;
  }
}
