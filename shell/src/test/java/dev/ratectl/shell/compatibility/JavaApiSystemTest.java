package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.filter.BehaviorFilter;
import japicmp.filter.ClassFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.OutputFilter;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jetbrains.annotations.ApiStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares the libraries' jars with those of a release, built from the git history. */
class JavaApiSystemTest {
  @ParameterizedTest
  @MethodSource(Release.ALL)
  void everyReleasedSignatureStillCompilesAndLinks(Release release) throws IOException {
    List<String> types = release.lines("java-types.txt");
    ClassFilter isApi = type -> types.contains(type.getName().split("\\$")[0]);
    BehaviorFilter isInternal = method -> method.hasAnnotation(ApiStatus.Internal.class);
    JarArchiveComparatorOptions comparison = new JarArchiveComparatorOptions();
    comparison.getFilters().getIncludes().add(isApi);
    comparison.getFilters().getExcludes().add(isInternal);
    Options report = Options.newDefault();
    report.setAccessModifier(AccessModifier.PROTECTED);
    report.setOutputOnlyModifications(true);

    List<JApiClass> classes =
        new JarArchiveComparator(comparison)
            .compare(archives(ReleaseCheckout.of(release)), archives(Cli.checkout()));

    assertThat(classes).map(JApiClass::getFullyQualifiedName).containsAll(types);
    // japicmp compares every member, and applies the access level only in this step.
    new OutputFilter(report).filter(classes);
    classes.removeIf(type -> type.isBinaryCompatible() && type.isSourceCompatible());
    assertThat(classes.stream().map(JApiClass::getFullyQualifiedName).toList())
        .as(() -> new StdoutOutputGenerator(report, classes).generate())
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void nullnessGenericsComponentOrderAndOpenTypesAreAsReleased(Release release) throws Exception {
    List<String> types = release.lines("java-types.txt");
    Set<String> current = JavaApiFacts.of(Cli.checkout(), types);

    assertThat(JavaApiFacts.of(ReleaseCheckout.of(release), types))
        .isNotEmpty()
        .filteredOn(fact -> !current.contains(fact))
        .as("released facts that no longer hold")
        .isEmpty();
  }

  @Test
  void theJavadocHasAPageForEachApiTypeAndForNoOther() throws IOException {
    Set<String> documented = new TreeSet<>();
    for (Path jar : LibraryJars.javadoc(Cli.checkout())) {
      try (ZipFile pages = new ZipFile(jar.toFile())) {
        pages.stream()
            .map(ZipEntry::getName)
            .filter(page -> page.matches("dev(/\\w+)+/[A-Z]\\w*\\.html"))
            .forEach(page -> documented.add(page.replace(".html", "").replace('/', '.')));
      }
    }

    assertThat(documented).containsExactlyElementsOf(ApiBoundaryTest.apiTypes());
  }

  private static List<JApiCmpArchive> archives(Path checkout) throws IOException {
    return LibraryJars.classes(checkout).stream()
        .map(jar -> new JApiCmpArchive(jar.toFile(), "0.0.0"))
        .toList();
  }
}
