package dev.ratectl.shell.framework.settings;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.framework.spec.CommandException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/**
 * Reads the Solana CLI's {@code config.yml}. This is a separate class, so that the YAML parser is
 * loaded only when it is needed.
 */
final class SolanaCliConfig {
  /** The file's settings and address labels. */
  record Contents(Map<Setting, String> settings, Map<String, String> labels) {
    static final Contents EMPTY = new Contents(Map.of(), Map.of());
  }

  private static final int MAX_FILE_BYTES = 1 << 20;
  private static final Map<String, Setting> KEYS =
      Map.of(
          "json_rpc_url",
          Setting.URL,
          "keypair_path",
          Setting.KEYPAIR,
          "commitment",
          Setting.COMMITMENT);

  private SolanaCliConfig() {}

  static Contents read(Path file) {
    Map<Setting, String> settings = new EnumMap<>(Setting.class);
    Map<String, String> labels = new HashMap<>();
    entries(load(file))
        .forEach(
            (key, value) -> {
              if (key.equals("address_labels")) {
                entries(value).forEach((address, label) -> labels.put(address, text(label)));
              } else if (KEYS.containsKey(key) && !text(value).isEmpty()) {
                settings.put(KEYS.get(key), text(value));
              }
            });
    return new Contents(settings, labels);
  }

  /**
   * Loads YAML nodes, so that every scalar stays a string. The System Program's address is all
   * digits.
   */
  private static @Nullable Node load(Path file) {
    try {
      return new Compose(LoadSettings.builder().build())
          .composeString(TextFile.read(file, MAX_FILE_BYTES))
          .orElse(null);
    } catch (RulesException e) {
      throw CommandException.badInput(e.getMessage() + " It is ignored.");
    } catch (YamlEngineException | StackOverflowError e) {
      // The parser's message quotes the line, which may hold an API key.
      throw CommandException.badInput(file + " cannot be read as YAML, so it is ignored.");
    }
  }

  private static Map<String, Node> entries(@Nullable Node node) {
    Map<String, Node> entries = new HashMap<>();
    if (node instanceof MappingNode mapping) {
      for (NodeTuple entry : mapping.getValue()) {
        entries.put(text(entry.getKeyNode()), entry.getValueNode());
      }
    }
    return entries;
  }

  private static String text(Node node) {
    return node instanceof ScalarNode scalar && !node.getTag().equals(Tag.NULL)
        ? scalar.getValue().strip()
        : "";
  }
}
