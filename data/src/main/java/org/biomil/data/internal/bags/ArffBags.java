package org.biomil.data.internal.bags;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.biomil.data.BadInputException;
import org.biomil.data.Bag;
import org.biomil.data.internal.bags.ArffAttribute.Kind;
import org.biomil.data.internal.messages.Warnings;
import org.biomil.data.internal.table.Table;
import org.biomil.data.internal.table.TableHeader;
import org.biomil.data.internal.table.TextFiles;

/** Reads Weka's ARFF: one line per bag with a relational attribute, or one line per instance. */
final class ArffBags {
  private static final Pattern RELATION = Pattern.compile("(?im)^\\s*@relation\\s");

  private final List<ArffAttribute> attributes;
  private final int relation;
  private final BagTableColumns roles;
  private final List<ArffAttribute> featureAttributes;
  private final List<String> names;
  private final BagCollector bags = new BagCollector();

  private ArffBags(Path file, List<ArffAttribute> attributes, List<String> columns) {
    this.attributes = attributes;
    relation = attributes.stream().map(ArffAttribute::kind).toList().indexOf(Kind.RELATIONAL);
    roles =
        relation < 0 && !columns.isEmpty()
            ? BagTableColumns.listed(columns, attributes.size())
            : roles(attributes, relation);
    List<ArffAttribute> others = Arrays.stream(roles.others()).mapToObj(attributes::get).toList();
    featureAttributes =
        (relation < 0 ? others : attributes.get(relation).parts())
            .stream().map(a -> ColumnSynonyms.isBookkeeping(a.name()) ? a.asText() : a).toList();
    names = featureAttributes.stream().flatMap(a -> a.featureNames().stream()).toList();
    if (names.isEmpty() || names.stream().distinct().count() < names.size()) {
      throw new BadInputException("expected numeric or nominal features with distinct names");
    }
    (relation < 0 ? List.<ArffAttribute>of() : others).forEach(a -> ignore(file, a));
    featureAttributes.stream().filter(a -> a.kind() == Kind.TEXT).forEach(a -> ignore(file, a));
  }

  static boolean recognises(Path file) {
    return file.toString().matches("(?is).*\\.arff")
        || RELATION.matcher(TextFiles.start(file)).find();
  }

  static List<Bag> read(Path file, List<String> columns) {
    try (Reader reader = TextFiles.open(file)) {
      ArffText text = new ArffText(reader);
      try {
        ArffBags arff = new ArffBags(file, ArffAttribute.declared(text, "@data"), columns);
        for (List<String> words = text.next(); !words.isEmpty(); words = text.next()) {
          arff.add(ArffAttribute.cells(arff.attributes, words));
        }
        return arff.bags.bags(arff.names);
      } catch (BadInputException e) {
        throw new BadInputException(file + ": line " + text.line() + ": " + e.getMessage(), e);
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    }
  }

  /** Failing their names, Weka's convention puts the bag's id first and its class last. */
  private static BagTableColumns roles(List<ArffAttribute> attributes, int relation) {
    int named = find(attributes, ColumnSynonyms.BAG);
    if (relation < 0 && named < 0) {
      throw new BadInputException(
          "expected a relational attribute, an attribute 'bag', or --columns bag,...,label");
    }
    int subject = find(attributes, ColumnSynonyms.SUBJECT);
    int last = attributes.size() - 1;
    int stated = find(attributes, ColumnSynonyms.LABEL);
    boolean lastIsClass =
        relation < 0 ? attributes.get(last).kind() == Kind.NOMINAL : last > relation;
    int label = stated < 0 && lastIsClass && last != subject && last != named ? last : stated;
    int bag = named < 0 && relation > 0 && label != 0 && subject != 0 ? 0 : named;
    List<Integer> taken = List.of(bag, label, subject, relation);
    return new BagTableColumns(
        bag,
        label,
        subject,
        IntStream.rangeClosed(0, last).filter(c -> !taken.contains(c)).toArray());
  }

  private static int find(List<ArffAttribute> attributes, List<String> keys) {
    List<String> found =
        attributes.stream()
            .map(a -> a.kind() == Kind.RELATIONAL ? "" : TableHeader.key(a.name()))
            .toList();
    return keys.stream().mapToInt(found::indexOf).filter(c -> c >= 0).findFirst().orElse(-1);
  }

  private static void ignore(Path file, ArffAttribute attribute) {
    Warnings.warn(
        file + ": attribute " + Table.show(attribute.name()) + " is not used as a feature");
  }

  private void add(List<String> cells) throws IOException {
    String id = roles.bag() < 0 ? Integer.toString(bags.size() + 1) : cell(cells, roles.bag());
    String label = cell(cells, roles.label());
    String subject = cell(cells, roles.subject());
    if (id.isEmpty()) {
      throw new BadInputException("expected the name of a bag, found none");
    }
    if (relation < 0) {
      bags.add(
          id, label, subject, encode(Arrays.stream(roles.others()).mapToObj(cells::get).toList()));
      return;
    }
    int before = bags.size();
    ArffText instances = new ArffText(new StringReader(cell(cells, relation)));
    for (List<String> words = instances.next(); !words.isEmpty(); words = instances.next()) {
      bags.add(id, label, subject, encode(ArffAttribute.cells(featureAttributes, words)));
    }
    if (bags.size() == before) {
      throw new BadInputException("bag " + Table.show(id) + " is listed twice or has no instances");
    }
  }

  private String cell(List<String> cells, int column) {
    return column < 0 ? "" : attributes.get(column).checked(cells.get(column));
  }

  private double[] encode(List<String> cells) {
    double[] features = new double[names.size()];
    int at = 0;
    for (int i = 0; i < cells.size(); i++) {
      at = featureAttributes.get(i).encode(cells.get(i), features, at);
    }
    return features;
  }
}
