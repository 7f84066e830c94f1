package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.config.Options;
import japicmp.filter.ClassFilter;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.output.stdout.StdoutOutputGenerator;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares the libraries' jars with those of a release, built from the git history. */
class JavaApiSystemTest {
  @ParameterizedTest
  @MethodSource(Release.ALL)
  void everyReleasedSignatureStillCompilesAndLinks(Release release) throws IOException {
    List<String> types = release.lines("java-types.txt");
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options
        .getFilters()
        .getIncludes()
        .add((ClassFilter) type -> types.contains(type.getName().split("\\$")[0]));

    List<JApiClass> classes =
        new JarArchiveComparator(options)
            .compare(archives(ReleaseCheckout.of(release)), archives(Cli.checkout()));

    assertThat(classes).map(JApiClass::getFullyQualifiedName).containsAll(types);
    List<JApiClass> broken = new ArrayList<>(classes);
    broken.removeIf(type -> type.isBinaryCompatible() && type.isSourceCompatible());
    assertThat(broken).withFailMessage(() -> describe(broken)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void noReleasedMethodStartsToReturnNull(Release release) throws Exception {
    List<String> types = release.lines("java-types.txt");
    Set<String> released = nonNullMethods(ReleaseCheckout.of(release), types);

    assertThat(released).isNotEmpty().isSubsetOf(nonNullMethods(Cli.checkout(), types));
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

  private static String describe(List<JApiClass> classes) {
    Options options = Options.newDefault();
    options.setOutputOnlyModifications(true);
    return new StdoutOutputGenerator(options, classes).generate();
  }

  /** NullAway ensures that a method without {@code @Nullable} never returns null. */
  private static Set<String> nonNullMethods(Path checkout, List<String> types) throws Exception {
    List<URL> classPath = new ArrayList<>();
    try (Stream<Path> dependencies = Files.list(checkout.resolve("shell/target/dist/lib"))) {
      for (Path jar :
          Stream.concat(LibraryJars.classes(checkout).stream(), dependencies).toList()) {
        classPath.add(jar.toUri().toURL());
      }
    }
    Set<String> methods = new TreeSet<>();
    try (URLClassLoader loader =
        new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      for (String name : types) {
        addNonNullMethods(loader.loadClass(name), methods);
      }
    }
    return methods;
  }

  private static void addNonNullMethods(Class<?> type, Set<String> methods) {
    for (Method method : type.getMethods()) {
      if (Stream.of(method.getAnnotatedReturnType().getAnnotations())
          .noneMatch(mark -> mark.annotationType().getSimpleName().equals("Nullable"))) {
        methods.add(type.getName() + "." + method.getName() + List.of(method.getParameterTypes()));
      }
    }
    Stream.of(type.getClasses())
        .filter(nested -> nested.getDeclaringClass() == type)
        .forEach(nested -> addNonNullMethods(nested, methods));
  }
}
