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

/** History in which keys, passwords and API keys are masked before they are kept. */
final class CleanHistory extends DefaultHistory {
  /** The file, made private. Where it cannot be made, history lasts for the session. */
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
