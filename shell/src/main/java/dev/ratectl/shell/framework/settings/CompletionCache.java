package dev.ratectl.shell.framework.settings;

import dev.ratectl.shell.framework.spec.Invocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Caches the rule names and wallets that commands have seen, so that tab completion needs no
 * server.
 */
public enum CompletionCache {
  RULES,
  WALLETS;

  private static final int MAX_NAMES = 1_000;

  public List<String> read(RatectlHome home) {
    try {
      return Files.readAllLines(file(home));
    } catch (IOException none) {
      return List.of();
    }
  }

  /** Replaces the cached names. */
  public void replace(Invocation call, Collection<String> names) {
    write(call, names.stream());
  }

  /** Adds names in front of the cached ones. */
  public void add(Invocation call, Collection<String> names) {
    RatectlHome home = new RatectlHome(call.session().variables());
    write(call, Stream.concat(names.stream(), read(home).stream()));
  }

  private void write(Invocation call, Stream<String> names) {
    if (call.isDryRun()) {
      return;
    }
    RatectlHome home = new RatectlHome(call.session().variables());
    List<String> kept =
        names
            .filter(name -> name.chars().noneMatch(Character::isISOControl))
            .distinct()
            .limit(MAX_NAMES)
            .toList();
    try {
      if (!kept.equals(read(home))) {
        PrivateFiles.write(file(home), String.join("\n", kept));
      }
    } catch (UncheckedIOException readOnlyHome) {
      // Completion is only a convenience, so it must never make a command fail.
    }
  }

  private Path file(RatectlHome home) {
    return home.state().resolve("known-" + name().toLowerCase(Locale.ROOT));
  }
}
