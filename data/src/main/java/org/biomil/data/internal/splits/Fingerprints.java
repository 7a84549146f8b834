package org.biomil.data.internal.splits;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.biomil.data.Bag;
import org.biomil.data.Dataset;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.threads.Parallel;

/**
 * Hashes that recognise data whatever its file is called. A recording's covers each channel's
 * length and up to 16,384 samples spread over it, so that taking one stays cheap.
 */
public final class Fingerprints {
  private static final int PIECES = 4;
  private static final int PIECE = 4096;
  private static final int SHORT_DIGITS = 16;
  private static final Map<Recording, String> RECORDINGS =
      Collections.synchronizedMap(new WeakHashMap<>());

  private Fingerprints() {}

  /** Identifies the recording that a bag is cut from, or its feature vectors. */
  public static String source(Bag bag) {
    if (bag.content() instanceof Segment segment) {
      // Not computeIfAbsent, which would hold the map's lock while reading.
      String known = RECORDINGS.get(segment.recording());
      String fingerprint = known == null ? recording(segment.recording()) : known;
      remember(segment.recording(), fingerprint);
      return fingerprint;
    }
    MessageDigest digest = sha256();
    ByteBuffer bytes = ByteBuffer.allocate(bag.features().width() * Double.BYTES);
    DoubleBuffer numbers = bytes.asDoubleBuffer();
    for (double[] row : bag.features().rows()) {
      numbers.put(0, row);
      digest.update(bytes.array());
    }
    return hex(digest).substring(0, SHORT_DIGITS);
  }

  /** The {@link #source} of each bag. */
  public static List<String> sources(List<Bag> bags) {
    String[] sources = new String[bags.size()];
    Parallel.forEach(sources.length, b -> sources[b] = source(bags.get(b)));
    return List.of(sources);
  }

  /** Identifies a text, such as a subject's name, without spelling it out. */
  public static String text(String text) {
    MessageDigest digest = sha256();
    digest.update(text.getBytes(StandardCharsets.UTF_8));
    return hex(digest).substring(0, SHORT_DIGITS);
  }

  /** The SHA-256 of every bag's source, range, label and subject, in order. */
  public static String dataset(Dataset data) {
    return dataset(data, sources(data.bags()));
  }

  /** The same, from the bags' {@link #sources}. */
  public static String dataset(Dataset data, List<String> sources) {
    MessageDigest digest = sha256();
    for (int b = 0; b < data.size(); b++) {
      Bag bag = data.bags().get(b);
      String line =
          sources.get(b) + "\t" + bag.label().orElse("") + "\t" + bag.subject().orElse("");
      digest.update((line + "\n").getBytes(StandardCharsets.UTF_8));
      if (bag.content() instanceof Segment segment) {
        update(digest, segment.start(), segment.end());
      }
    }
    return hex(digest);
  }

  /** Takes {@code fingerprint}, which another process computed, as that of {@code recording}. */
  public static void remember(Recording recording, String fingerprint) {
    RECORDINGS.put(recording, fingerprint);
  }

  /** Whether the fingerprint of {@code recording} can be had without reading it. */
  public static boolean isKnown(Recording recording) {
    return RECORDINGS.containsKey(recording);
  }

  /** Reads {@code recording} to take its fingerprint. */
  public static String recording(Recording recording) {
    MessageDigest digest = sha256();
    for (int c = 0; c < recording.channels().size(); c++) {
      long samples = recording.channels().get(c).samples();
      update(digest, (double) samples);
      for (int piece = 0; piece < PIECES; piece++) {
        long from = samples * piece / PIECES;
        int count = (int) Math.min(PIECE, samples * (piece + 1) / PIECES - from);
        update(digest, recording.read(c, from, count));
      }
    }
    return hex(digest).substring(0, SHORT_DIGITS);
  }

  private static void update(MessageDigest digest, double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.asDoubleBuffer().put(values);
    digest.update(bytes);
  }

  private static String hex(MessageDigest digest) {
    return HexFormat.of().formatHex(digest.digest());
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
