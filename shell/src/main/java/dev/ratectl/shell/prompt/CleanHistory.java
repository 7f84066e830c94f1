package dev.ratectl.shell.prompt;

import dev.ratectl.shell.settings.Home;
import dev.ratectl.shell.settings.PrivateFiles;
import dev.ratectl.shell.terminal.Secrets;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.jline.reader.impl.history.DefaultHistory;

/** Command history that masks keys, passwords and API keys before it stores a line. */
final class CleanHistory extends DefaultHistory {
  /**
   * The history file, created so that only its owner can read it. If it cannot be created, history
   * lasts only for the session.
   */
  static Optional<Path> file(Home home) {
    Path file = home.state().resolve("history");
    try {
      if (!Files.exists(file)) {
        PrivateFiles.write(file, "");
      }
      return Optional.of(file);
    } catch (UncheckedIOException readOnlyHome) {
      return Optional.empty();
    }
  }

  @Override
  public void add(Instant time, String line) {
    super.add(time, Secrets.hideKeys(Secrets.hideInUris(line)));
  }
}
