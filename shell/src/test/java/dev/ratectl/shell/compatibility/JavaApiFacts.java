package dev.ratectl.shell.compatibility;

import static java.util.stream.Collectors.toSet;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jetbrains.annotations.ApiStatus;

/**
 * Lists, one per line, the facts about an API that callers rely on and japicmp does not compare.
 */
final class JavaApiFacts {
  private final Set<String> facts = new TreeSet<>();
  private final Set<String> internalMethods;

  private JavaApiFacts(Set<String> internalMethods) {
    this.internalMethods = internalMethods;
  }

  static Set<String> of(Path checkout, List<String> types)
      throws IOException, ClassNotFoundException {
    List<Path> jars = new ArrayList<>(LibraryJars.classes(checkout));
    try (Stream<Path> dependencies = Files.list(checkout.resolve("shell/target/dist/lib"))) {
      dependencies.forEach(jars::add);
    }
    List<URL> classPath = new ArrayList<>();
    for (Path jar : jars) {
      classPath.add(jar.toUri().toURL());
    }
    // The starter's API names servlet classes, which the distribution has through Tomcat.
    try (URLClassLoader loader =
        new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      List<Class<?>> classes = new ArrayList<>();
      for (String name : types) {
        classes.add(loader.loadClass(name));
      }
      JavaApiFacts api = new JavaApiFacts(internalMethods(classes));
      classes.forEach(api::addType);
      return api.facts;
    }
  }

  /** Reflection cannot see this annotation, because it is kept only in the class file. */
  private static Set<String> internalMethods(List<Class<?>> classes) {
    return new ClassFileImporter()
        .importClasses(classes).stream()
            .flatMap(type -> type.getMethods().stream())
            .filter(method -> method.isAnnotatedWith(ApiStatus.Internal.class))
            .map(method -> method.getOwner().getName() + "." + method.getName())
            .collect(toSet());
  }

  private void addType(Class<?> type) {
    if (!type.isSealed() && type.isInterface()) {
      facts.add(type.getName() + " can be implemented");
    }
    RecordComponent[] components =
        type.isRecord() ? type.getRecordComponents() : new RecordComponent[0];
    for (int i = 0; i < components.length; i++) {
      facts.add(type.getName() + " has " + components[i].getName() + " as component " + i);
    }
    Stream.of(type.getConstructors()).forEach(each -> facts.add(signature(type.getName(), each)));
    Stream.of(type.getMethods()).forEach(method -> addMethod(type, method));
    Stream.of(type.getClasses())
        .filter(nested -> nested.getDeclaringClass() == type)
        .forEach(this::addType);
  }

  private void addMethod(Class<?> type, Method method) {
    String name = type.getName() + "." + method.getName();
    if (internalMethods.contains(name)) {
      return;
    }
    facts.add(signature(name, method) + " returns " + method.getGenericReturnType());
    // NullAway ensures that a method without @Nullable never returns null.
    if (Stream.of(method.getAnnotatedReturnType().getAnnotations())
        .noneMatch(mark -> mark.annotationType().getSimpleName().equals("Nullable"))) {
      facts.add(signature(name, method) + " never returns null");
    }
  }

  private static String signature(String name, Executable executable) {
    return name + List.of(executable.getGenericParameterTypes());
  }
}
