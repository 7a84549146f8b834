package org.biomil.cli;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.biomil.aggregation.internal.rules.BuiltInRules;
import org.biomil.networks.internal.Families;
import org.biomil.networks.internal.Family;
import org.biomil.training.Trainer;
import picocli.CommandLine;

/** All that a user's program or script may name, one line each. */
final class PublicSurface {
  static {
    // Keeps the libraries' logs out of a printed list, where the launcher's options are absent.
    System.setProperty("org.slf4j.simpleLogger.logFile", "System.err");
  }

  private final SortedSet<String> lines = new TreeSet<>();

  private PublicSurface() {}

  static List<String> lines() {
    PublicSurface surface = new PublicSurface();
    new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("org.biomil")
            .stream()
            .filter(
                type -> !(type.getPackageName() + ".").matches(".*\\.(internal|benchmarks)\\..*"))
            .map(JavaClass::reflect)
            .filter(type -> isVisible(type) && !Family.class.isAssignableFrom(type))
            .forEach(surface::addClass);
    Main.commandLine().getSubcommands().values().forEach(surface::addCommand);
    Trainer.models().forEach(model -> surface.lines.add("model " + model));
    for (Family<?> family : Families.all()) {
      String settings = "setting " + family.name() + " ";
      Trainer.of(family.name())
          .settings()
          .keySet()
          .forEach(key -> surface.lines.add(settings + key));
    }
    BuiltInRules.rules().keySet().forEach(rule -> surface.lines.add("rule " + rule));
    surface.lines.addAll(OutputSurface.lines());
    return List.copyOf(surface.lines);
  }

  private static boolean isVisible(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private void addClass(Class<?> type) {
    String name = type.getName().substring("org.biomil.".length());
    lines.add("class " + name);
    for (Field field : type.getDeclaredFields()) {
      if (Modifier.isPublic(field.getModifiers())) {
        lines.add("class " + name + " " + field.getName());
      }
    }
    Stream.<Executable>concat(
            Stream.of(type.getConstructors()), Stream.of(type.getDeclaredMethods()))
        .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
        .filter(member -> !member.getName().matches("equals|hashCode|toString|values|valueOf"))
        .forEach(member -> lines.add("class " + name + " " + signature(member)));
  }

  private static String signature(Executable member) {
    String parameters =
        Arrays.stream(member.getGenericParameterTypes())
            .map(Type::getTypeName)
            .collect(Collectors.joining(", ", "(", member.isVarArgs() ? " ...)" : ")"));
    String text =
        member instanceof Method method
            ? (Modifier.isStatic(method.getModifiers()) ? "static " : "")
                + method.getName()
                + parameters
                + ": "
                + method.getGenericReturnType().getTypeName()
            : "new" + parameters;
    return text.replaceAll("\\b[a-z][\\w.]*\\.(?=[A-Z])", "");
  }

  private void addCommand(CommandLine command) {
    String name = "command " + command.getCommandSpec().qualifiedName();
    lines.add(name);
    command.getCommandSpec().options().stream()
        .flatMap(option -> Stream.of(option.names()))
        .filter(option -> !option.matches("-h|--help|-V|--version"))
        .forEach(option -> lines.add(name + " " + option));
    command.getSubcommands().values().forEach(this::addCommand);
  }
}
