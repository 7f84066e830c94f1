package dev.ratectl.bench.decisions;

import dev.ratectl.bench.lab.BenchmarkEnvironment;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;

/** One build of ratectl in a class loader of its own, so that two can take turns in one process. */
final class BuildContender implements BenchmarkContender {
  private final String name;
  private final Object enforcer;

  private BuildContender(
      String name,
      List<Path> classPath,
      BenchmarkEnvironment environment,
      DecisionWorkload workload) {
    this.name = name;
    ClassLoader previous = Thread.currentThread().getContextClassLoader();
    try {
      List<URL> urls = new ArrayList<>();
      urls.add(BuildContender.class.getProtectionDomain().getCodeSource().getLocation());
      for (Path entry : classPath) {
        urls.add(entry.toUri().toURL());
      }
      // It stays open, because a client's threads still load classes while they shut down.
      var loader =
          new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
      // The libraries look classes up through it, and the threads that they start inherit it.
      Thread.currentThread().setContextClassLoader(loader);
      enforcer =
          loader
              .loadClass(ReleasedApiEnforcer.class.getName())
              .getConstructors()[0]
              .newInstance(
                  environment.redisUri(),
                  environment.sandbox("mongoUri"),
                  BenchmarkEnvironment.TIMEOUT,
                  workload.forEachCaller(BenchmarkEnvironment::address),
                  workload.limit());
    } catch (IOException | ReflectiveOperationException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw new IllegalStateException(name + " did not start: " + cause, e);
    } finally {
      Thread.currentThread().setContextClassLoader(previous);
    }
  }

  static BuildContender checkout(
      String name, BenchmarkEnvironment environment, DecisionWorkload workload) {
    String[] entries = System.getProperty("java.class.path", "").split(File.pathSeparator, -1);
    return new BuildContender(
        name, Stream.of(entries).map(Path::of).toList(), environment, workload);
  }

  static BuildContender baseline(
      String name, BenchmarkEnvironment environment, DecisionWorkload workload) {
    Path folder =
        BenchmarkEnvironment.baseline()
            .orElseThrow(() -> new IllegalStateException(BenchmarkEnvironment.BASELINE_HINT));
    try (Stream<Path> jars = Files.list(folder.resolve("lib"))) {
      return new BuildContender(name, jars.sorted().toList(), environment, workload);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean allows(int caller) {
    return ((IntPredicate) enforcer).test(caller);
  }

  @Override
  public long consumed(int caller) {
    return ((IntToLongFunction) enforcer).applyAsLong(caller);
  }

  @Override
  public void close() {
    try {
      ((Closeable) enforcer).close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
