package dev.ratectl.shell.framework.settings;

import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.KeySource;
import dev.ratectl.chain.keys.SeedPhrases;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.List;

/** The value of every option that takes a key, and the checks that keep a seed phrase unprinted. */
public final class KeyOptions {
  /**
   * The text that names a key's source. It is interpreted only when the key is needed, so a signer
   * that is not supported stops no command that signs nothing.
   */
  static final ValueType<String> SOURCE =
      ValueType.of(KeyOptions::checkSource).completedFrom(ValueType.CompletionSource.FILES);

  private KeyOptions() {}

  /**
   * Refuses a seed phrase that was typed without quotes. An option would take its first word, and
   * the error about the extra words would show the second. No valid command has such a run of
   * words.
   */
  public static void refuseUnquotedSeedPhrase(List<String> words) {
    if (words.size() >= SeedPhrases.MIN_WORDS) {
      var unquoted = new StringBuilder();
      for (String word : words) {
        unquoted.append(word.split(" ", -1).length > 1 ? "-" : word).append(' ');
      }
      refuseSeedPhrase(unquoted.toString());
    }
  }

  /** Refuses a seed phrase in text that an error message is about to quote. */
  public static void refuseSeedPhrase(String text) {
    if (SeedPhrases.occurIn(text)) {
      throw CommandException.badInput(
          "The command holds what looks like a seed phrase. " + SeedPhrases.ADVICE);
    }
  }

  /** Only {@code ~/} is treated as a path here, because that would merge the slashes of a URI. */
  private static String checkSource(String text) {
    if (text.startsWith(KeySource.EXEC_PREFIX + "~/")) {
      return KeySource.EXEC_PREFIX + checkSource(text.substring(KeySource.EXEC_PREFIX.length()));
    }
    boolean isPath = text.isEmpty() || text.startsWith("~/");
    return KeyFiles.checkSource(isPath ? ValueType.FILE.parser().apply(text).toString() : text);
  }
}
