package dev.ratectl.shell.settings;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.command.Failure;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Reads the Solana CLI's {@code config.yml}. It is a class apart, so that YAML loads only here. */
final class SolanaConfig {
  /** What the file gives: settings, and names for addresses. */
  record Contents(Map<Setting, String> settings, Map<String, String> labels) {
    static final Contents EMPTY = new Contents(Map.of(), Map.of());
  }

  private static final int LARGEST = 1 << 20;
  private static final Map<Setting, String> KEYS =
      Map.of(
          Setting.URL, "json_rpc_url",
          Setting.KEYPAIR, "keypair_path",
          Setting.COMMITMENT, "commitment");

  private SolanaConfig() {}

  static Contents read(Path file) {
    Map<?, ?> yaml = load(file);
    Map<Setting, String> settings = new EnumMap<>(Setting.class);
    KEYS.forEach(
        (setting, key) -> {
          if (yaml.get(key) instanceof String value && !value.isBlank()) {
            settings.put(setting, value.strip());
          }
        });
    Map<String, String> labels = new HashMap<>();
    if (yaml.get("address_labels") instanceof Map<?, ?> named) {
      named.forEach((address, label) -> labels.put(String.valueOf(address), String.valueOf(label)));
    }
    return new Contents(settings, labels);
  }

  private static Map<?, ?> load(Path file) {
    // Every scalar stays a string: the System Program's address is all digits.
    LoadSettings strings = LoadSettings.builder().setSchema(new FailsafeSchema()).build();
    try {
      Object yaml = new Load(strings).loadFromString(TextFile.read(file, LARGEST));
      return yaml instanceof Map<?, ?> map ? map : Map.of();
    } catch (YamlEngineException | RulesException | StackOverflowError e) {
      // The parser's message quotes the line, which may hold an API key.
      throw Failure.badInput(file + " cannot be read as YAML, so it is ignored.");
    }
  }
}
