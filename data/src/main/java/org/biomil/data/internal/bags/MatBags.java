package org.biomil.data.internal.bags;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.mat.MatFiles;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.table.TableHeader;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.Cell;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Opaque;
import us.hebi.matlab.mat.types.Struct;

/**
 * Reads bags from a MAT file: a cell array with a matrix for each bag, a PRTools data set, or one
 * matrix of all instances beside a vector of their bags.
 */
final class MatBags {
  private static final List<String> BAG = List.of("bag", "bags", "bagid", "bagids");
  private static final List<String> FEATURES = List.of("features", "instances", "data", "x");
  private static final List<String> LABEL =
      List.of("baglabels", "baglabel", "labels", "label", "classes", "targets", "y");
  private static final List<String> SUBJECT =
      Stream.concat(Stream.of("subjects", "patients"), ColumnSynonyms.SUBJECT.stream()).toList();

  private final Path file;
  private final Map<String, Array> variables = new LinkedHashMap<>();
  private final BagCollector bags = new BagCollector();

  MatBags(Path file) {
    this.file = file;
    MatFiles.read(file).getEntries().forEach(e -> variables.put(e.getName(), e.getValue()));
  }

  /**
   * Whether {@code file} has any of the layouts. One that cannot be loaded whole may be a signal.
   */
  static boolean recognises(Path file) {
    try {
      MatBags content = new MatBags(file);
      return content.hasBags() || (content.variables.size() == 1 && content.hasOpaqueObject());
    } catch (BadInputException e) {
      return false;
    }
  }

  private boolean hasOpaqueObject() {
    return variables.values().stream().anyMatch(Opaque.class::isInstance);
  }

  private boolean hasBags() {
    return !candidates().isEmpty() || (variable(BAG).isPresent() && variable(FEATURES).isPresent());
  }

  List<Bag> read() {
    if (!hasBags()) {
      throw new BadInputException(
          file,
          hasOpaqueObject()
              ? "holds a classdef object, which only MATLAB can read; save struct(x), or a cell"
                  + " array with a row {instances, label} for each bag"
              : "expected a cell array with a row {instances, label} for each bag, or the variables"
                  + " features, bag and label; found "
                  + variables.keySet());
    }
    List<String> names = candidates();
    if (names.size() > 1) {
      throw new BadInputException(file, "expected one variable of bags, found " + names);
    }
    try {
      Array holder = names.isEmpty() ? null : variables.get(names.get(0));
      if (holder instanceof Struct dataset) {
        addPrTools(dataset);
      } else if (holder instanceof Cell cells) {
        addCells(cells);
      } else {
        addRows();
      }
      return bags.bags(List.of());
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    } catch (IllegalArgumentException | IndexOutOfBoundsException | ClassCastException e) {
      throw new BadInputException(file + ": its arrays do not fit together: " + e.getMessage(), e);
    }
  }

  private List<String> candidates() {
    return variables.entrySet().stream()
        .filter(
            e ->
                !LABEL.contains(TableHeader.key(e.getKey()))
                    && !SUBJECT.contains(TableHeader.key(e.getKey())))
        .filter(e -> holdsBags(e.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private static boolean holdsBags(Array array) {
    if (array instanceof Struct struct) {
      return struct.getFieldNames().containsAll(List.of("data", "nlab", "lablist", "ident"));
    }
    return array instanceof Cell cells
        && cells.getNumElements() > 0
        && cells.get(0) instanceof Matrix;
  }

  private void addCells(Cell cells) {
    boolean listOnly = MatArrays.isVector(cells);
    int count = listOnly ? cells.getNumElements() : cells.getNumRows();
    List<String> labels = listOnly ? column("labels", LABEL, count) : List.of();
    List<String> subjects = column("subjects", SUBJECT, count);
    // Cells are numbered down the columns, so the first ones are the bags in either layout.
    List<Array> contents = IntStream.range(0, count).<Array>mapToObj(cells::get).toList();
    boolean transposed = isTransposed(contents);
    for (int b = 0; b < count; b++) {
      String id = Integer.toString(b + 1);
      try {
        Matrix matrix = MatArrays.matrix(contents.get(b));
        String label = listOnly ? labels.get(b) : MatArrays.single(cells.get(count + b));
        for (int i = 0; i < (transposed ? matrix.getNumCols() : matrix.getNumRows()); i++) {
          bags.add(id, label, subjects.get(b), MatArrays.instance(matrix, i, transposed));
        }
      } catch (BadInputException e) {
        throw new BadInputException("bag " + id + ": " + e.getMessage(), e);
      }
    }
  }

  /** Instances are rows, unless only the number of rows is the same in all bags. */
  private boolean isTransposed(List<Array> contents) {
    List<Array> filled = contents.stream().filter(array -> array.getNumElements() > 0).toList();
    List<Integer> widths = filled.stream().map(Array::getNumCols).distinct().limit(2).toList();
    if (widths.size() < 2) {
      return false;
    }
    if (filled.stream().map(Array::getNumRows).distinct().count() > 1) {
      throw new BadInputException("expected as many features in every bag, found " + widths);
    }
    Warnings.warn(file + ": taking columns as instances, as their number differs between bags");
    return true;
  }

  private void addPrTools(Struct dataset) {
    Matrix instances = MatArrays.matrix(dataset.get("data"));
    if (!(dataset.get("ident") instanceof Struct ident
        && ident.getFieldNames().contains("milbag"))) {
      throw new BadInputException("the PRTools data set names no bags in ident.milbag");
    }
    Array lists = dataset.get("lablist");
    boolean several = lists instanceof Cell cells && !MatArrays.isVector(cells);
    List<String> classes = MatArrays.texts(several ? ((Cell) lists).get(0) : lists);
    List<String> labels = new ArrayList<>();
    Matrix numbers = MatArrays.matrix(dataset.get("nlab"));
    if (numbers.getNumCols() > 1) {
      throw new BadInputException("expected one labelling in nlab, found " + numbers.getNumCols());
    }
    for (int i = 0; i < numbers.getNumRows(); i++) {
      int number = numbers.getInt(i, 0);
      labels.add(number <= 0 ? "" : classes.get(number - 1));
    }
    add(instances, MatArrays.texts(ident.get("milbag")), labels);
  }

  private void addRows() {
    Matrix instances = MatArrays.matrix(variable(FEATURES).orElseThrow());
    add(
        instances,
        column("bags", BAG, instances.getNumRows()),
        column("labels", LABEL, instances.getNumRows()));
  }

  private void add(Matrix instances, List<String> ids, List<String> labels) {
    int count = instances.getNumRows();
    List<String> subjects = column("subjects", SUBJECT, count);
    sized("bags", ids, count);
    sized("labels", labels, count);
    for (int i = 0; i < count; i++) {
      bags.add(ids.get(i), labels.get(i), subjects.get(i), MatArrays.instance(instances, i, false));
    }
  }

  private List<String> column(String what, List<String> keys, int count) {
    return variable(keys)
        .map(array -> sized(what, MatArrays.texts(array), count))
        .orElse(Collections.nCopies(count, ""));
  }

  private static List<String> sized(String what, List<String> values, int count) {
    if (values.size() != count) {
      throw new BadInputException("expected " + count + " " + what + ", found " + values.size());
    }
    return values;
  }

  private Optional<Array> variable(List<String> keys) {
    return keys.stream()
        .flatMap(
            key ->
                variables.entrySet().stream().filter(e -> TableHeader.key(e.getKey()).equals(key)))
        .map(Map.Entry::getValue)
        .findFirst();
  }
}
