package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.biomil.data.Recording;
import org.biomil.data.internal.wfdb.Wfdb;

/** Short, distinct names for recordings that came from files. */
public final class RecordingNames {
  private RecordingNames() {}

  /** File names without extension; repeated ones get their folder, or failing that a number. */
  public static List<String> of(List<Recording> recordings) {
    List<Path> files = recordings.stream().map(recording -> Path.of(recording.name())).toList();
    Map<String, Set<Path>> folders = new HashMap<>();
    for (Path file : files) {
      folders
          .computeIfAbsent(Wfdb.stem(file), stem -> new HashSet<>())
          .add(file.resolveSibling(""));
    }
    Set<String> taken = new HashSet<>();
    List<String> names = new ArrayList<>();
    for (Path file : files) {
      String base = Wfdb.stem(file);
      if (folders.getOrDefault(base, Set.of()).size() > 1 && file.getNameCount() > 1) {
        base = file.getName(file.getNameCount() - 2) + "/" + base;
      }
      String name = base;
      for (int n = 2; !taken.add(name); n++) {
        name = base + "-" + n;
      }
      names.add(name);
    }
    return names;
  }
}
