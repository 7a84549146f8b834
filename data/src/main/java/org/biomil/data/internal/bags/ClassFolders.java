package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.ReadOptions;
import org.biomil.data.Recording;
import org.biomil.data.Segment;
import org.biomil.data.internal.messages.Warnings;

/**
 * A folder as a data set, with a bag for each recording. The labels are the diagnoses in the
 * recordings' headers if they have any, and otherwise the names in {@code CLASS/FILE} or {@code
 * CLASS/SUBJECT/FILE}.
 */
final class ClassFolders {
  private static final Pattern SPLIT =
      Pattern.compile("(?i)(train(ing)?|test(ing)?|val(id(ation)?)?|dev)([-_ ]?(set|data))?");
  private static final String ADVICE =
      "; name a folder that holds one folder for each class, or write a manifest with 'biomil"
          + " windows FOLDER --whole --label-from folder'";

  private ClassFolders() {}

  static List<Bag> read(Path folder, ReadOptions options) {
    Path root = folder.toAbsolutePath().normalize();
    List<Recording> recordings = RecordingFolders.open(folder, options);
    List<Path> places = recordings.stream().map(r -> root.relativize(Path.of(r.name()))).toList();
    boolean diagnosed =
        recordings.stream().anyMatch(r -> !RecordingProperty.DIAGNOSES.of(r).isEmpty());
    List<String> labels;
    if (diagnosed) {
      Warnings.warn(folder + ": taking the labels from the headers' Dx comments, not from folders");
      labels = RecordingProperty.DIAGNOSES.of(recordings);
    } else {
      requireNoList(root);
      requireClassesOnTop(folder, places);
      labels = places.stream().map(place -> level(place, 0)).toList();
    }
    List<String> ids = RecordingNames.of(recordings);
    List<Bag> bags = new ArrayList<>();
    for (int r = 0; r < recordings.size(); r++) {
      Bag bag = Bag.of(ids.get(r), Segment.of(recordings.get(r)));
      String subject = diagnosed ? "" : level(places.get(r), 1);
      subject = subject.isEmpty() ? RecordingProperty.knownSubject(recordings.get(r)) : subject;
      bag = labels.get(r).isEmpty() ? bag : bag.withLabel(labels.get(r));
      bags.add(subject.isEmpty() ? bag : bag.withSubject(subject));
    }
    return bags;
  }

  /** Where a table lists the recordings, their folders are only a way to store them. */
  private static void requireNoList(Path root) {
    for (Path file : RecordingFolders.files(root)) {
      if (root.equals(file.getParent())
          && RecordingFolders.isTable(file)
          && DatasetFormat.listsRecordings(file)) {
        throw new BadInputException(
            root,
            "holds " + file.getFileName() + ", which lists recordings; name that file instead");
      }
    }
  }

  private static void requireClassesOnTop(Path folder, List<Path> places) {
    Map<String, String> classOfSubject = new HashMap<>();
    for (Path place : places) {
      String top = level(place, 0);
      String below = level(place, 1);
      if (SPLIT.matcher(top).matches()) {
        throw new BadInputException(folder, "its folder '" + top + "' is hardly a class" + ADVICE);
      }
      if (!below.isEmpty() && !classOfSubject.computeIfAbsent(below, b -> top).equals(top)) {
        throw new BadInputException(
            folder,
            "several of its folders hold a folder '%s', so either level may be the classes%s"
                .formatted(below, ADVICE));
      }
    }
  }

  /** The name of the folder at this depth above a file; empty text if the file lies higher. */
  private static String level(Path place, int depth) {
    return place.getNameCount() > depth + 1 ? place.getName(depth).toString() : "";
  }
}
