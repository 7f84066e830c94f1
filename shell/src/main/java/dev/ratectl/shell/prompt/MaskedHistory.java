package dev.ratectl.shell.prompt;

import dev.ratectl.chain.keys.SeedPhrases;
import dev.ratectl.shell.framework.output.HeaderSecrets;
import dev.ratectl.shell.framework.output.SecretMasker;
import dev.ratectl.shell.framework.settings.PrivateFiles;
import dev.ratectl.shell.framework.settings.RatectlHome;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Command history that masks keys, seed phrases, passwords and API keys before it stores a line.
 */
final class MaskedHistory extends WholeLineHistory {
  /** Any part of a webhook's URL may be its token, even the host. */
  private static final Pattern WEBHOOK =
      Pattern.compile(
          "(?i)((?:--|RATECTL_)web-?h\\w*+['\"]?(?:=|\\s++(?!--)))(?:'[^']*+'?|\"[^\"]*+\"?|[^\\s'\"]++)++");

  /**
   * The history file, created so that only its owner can read it. If it cannot be created, history
   * lasts only for the session.
   */
  static Optional<Path> file(RatectlHome home) {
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
    String hidden = HeaderSecrets.hideIn(WEBHOOK.matcher(line).replaceAll("$1***"));
    super.add(time, SecretMasker.hideKeys(SecretMasker.hideInCommandLine(hidden)));
  }

  /** Lines from the history file pass here too, and release 1.0.0 stored seed phrases in it. */
  @Override
  protected void internalAdd(Instant time, String line, boolean checkDuplicates) {
    super.internalAdd(time, SeedPhrases.hide(line), checkDuplicates);
  }
}
