package org.biomil.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.properties.HasName;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.biomil.inference.internal.Version;
import org.biomil.networks.internal.Families;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.buffer.DataBuffer;
import org.nd4j.linalg.api.ndarray.INDArray;

class ArchitectureTest {
  private static final List<String> MODULES =
      List.of(
          "data",
          "aggregation",
          "losses",
          "networks",
          "inference",
          "training",
          "spark",
          "cli",
          "benchmarks");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(
              location -> !location.contains("-tests.jar") && !location.contains("Test"))
          .importPackages("org.biomil");

  private static String[] packages(List<String> modules) {
    return modules.stream().map(module -> "org.biomil." + module + "..").toArray(String[]::new);
  }

  @Test
  void aModuleUsesOnlyThoseBeforeIt() {
    for (int m = 1; m < MODULES.size(); m++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(MODULES.subList(0, m)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(MODULES.subList(m, MODULES.size())))
          .check(CLASSES);
    }
  }

  @Test
  void nothingAfterTheNetworksKnowsAFamily() {
    String[] families =
        Families.all().stream()
            .map(f -> f.getClass().getPackageName() + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of("inference", "training", "spark", "cli")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(families)
        .check(CLASSES);
  }

  /** A nested class counts as part of the file that holds it. */
  @Test
  void noTwoFilesInDifferentPackagesUseEachOther() {
    Set<List<String>> uses = new HashSet<>();
    for (JavaClass user : CLASSES) {
      for (Dependency use : user.getDirectDependenciesFromSelf()) {
        JavaClass used = use.getTargetClass().getBaseComponentType();
        if (!used.getPackageName().equals(user.getPackageName())) {
          uses.add(List.of(file(user), file(used)));
        }
      }
    }
    assertThat(
            uses.stream()
                .filter(pair -> uses.contains(List.of(pair.get(1), pair.get(0))))
                .map(pair -> String.join(" uses ", pair)))
        .isEmpty();
  }

  @Test
  void noTwoClassesShareAName() {
    Set<String> seen = new HashSet<>();
    Stream<String> names =
        CLASSES.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName);
    assertThat(names.filter(name -> !name.equals("package-info") && !seen.add(name))).isEmpty();
  }

  private static String file(JavaClass type) {
    return type.getName().replaceFirst("\\$.*", "");
  }

  @Test
  void onlyTheSparkModuleUsesSpark() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(List.of("spark", "benchmarks")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark..")
        .check(CLASSES);
  }

  /** On a GPU each such call would wait for the device and copy the array. */
  @Test
  void nothingTouchesAnArrayOneElementAtATime() {
    String single =
        "get(Double|Float|Int|Long|Number|Scalar)\\w*|putScalar\\w*|element|to\\w+Matrix";
    noClasses()
        .should()
        .accessTargetWhere(
            JavaAccess.Predicates.target(HasName.Predicates.nameMatching(single))
                .and(
                    JavaAccess.Predicates.targetOwner(
                        assignableTo(INDArray.class).or(assignableTo(DataBuffer.class)))))
        .check(CLASSES);
  }

  @Test
  void nothingUsesJavaDeserialisation() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .areAssignableTo(ObjectInputStream.class)
        .check(CLASSES);
  }

  @Test
  void modelsRecordTheVersionsThatTheBuildUses() throws IOException {
    assertThat(Files.readString(Path.of("pom.xml")))
        .containsPattern("biomil-parent</artifactId>\\s*<version>" + Version.BIOMIL + "<")
        .contains("<dl4j.version>" + Version.all().get("deeplearning4j") + "<");
  }
}
