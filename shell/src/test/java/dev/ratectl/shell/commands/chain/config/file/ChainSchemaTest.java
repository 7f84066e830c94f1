package dev.ratectl.shell.commands.chain.config.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.rules.file.AllowedKeys;
import dev.ratectl.rules.file.DocumentCodec;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Checks the JSON Schema against the reader, so that an editor and {@code validate} agree. */
class ChainSchemaTest {
  private static final Path FOLDER = Cli.checkout().resolve("onchain-program");
  private static final JsonNode TREE =
      JsonMapper.shared().readTree(FOLDER.resolve("chain.schema.json"));
  private static final Schema SCHEMA =
      SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(TREE);

  private static final String ADDRESS = "9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin";
  private static final String ZERO = "'" + Address.ZERO + "'";

  @Test
  void bothKnowTheSameKeysAndModes() {
    assertKeys("/properties", ChainFileReader.FILE_KEYS);
    assertKeys("/properties/limits/properties", ChainFileReader.LIMIT_KEYS);
    assertThat(
            TREE.at("/properties/limits/properties/mode/enum")
                .valueStream()
                .map(JsonNode::asString))
        .containsExactlyElementsOf(Arrays.stream(Mode.values()).map(Mode::toString).toList());
  }

  @Test
  void theExampleAndAnExportOfEveryKeyFitTheSchema() throws IOException {
    String example = Files.readString(FOLDER.resolve("examples/chain.yaml"));

    for (String file : List.of(example, ChainFileTest.EVERY_KEY)) {
      String exported = DocumentCodec.toYaml(ChainFile.tree(ChainFile.parse(file, "f").state()));
      assertThat(fitsSchema(exported)).as(exported).isTrue();
    }
    assertThat(fitsSchema(example)).isTrue();
  }

  @Test
  void bothAcceptAndRefuseTheSameFiles() {
    List<String> values =
        List.of(
            "",
            "null",
            "0",
            "1",
            "2",
            "-1",
            "1.5",
            "31622401",
            "1000000000",
            "1000000001",
            "0s",
            "1h30m",
            "30m1h",
            "none",
            "token_bucket",
            "sliding_window",
            "[]",
            "{}",
            "[none]",
            "[null]",
            ADDRESS,
            ZERO,
            ADDRESS.replace('9', '0'),
            "[" + ADDRESS + ", " + ZERO + ", " + ADDRESS + "]");
    var templates = new ArrayList<>(List.of("colour: %s", "limits:\n  colour: %s"));
    ChainFileReader.FILE_KEYS.supported().forEach(key -> templates.add(key + ": %s"));
    ChainFileReader.LIMIT_KEYS
        .supported()
        .forEach(key -> templates.add("limits:\n  " + key + ": %s"));
    // The reader also takes one wallet without its list, and a null version as in a rule file.
    Set<String> tolerated = Set.of("blocked: " + ADDRESS, "blocked: " + ZERO, "version: null");

    for (String template : templates) {
      for (String value : values) {
        String file = template.formatted(value);

        assertThat(fitsSchema(file) || tolerated.contains(file))
            .as(file)
            .isEqualTo(catchThrowable(() -> ChainFile.parse(file, "f")) == null);
      }
    }
  }

  private static boolean fitsSchema(String yaml) {
    Object document = new Load(LoadSettings.builder().build()).loadFromString(yaml);
    JsonNode json = JsonMapper.shared().valueToTree(document);
    return SCHEMA.validate(json).isEmpty();
  }

  private static void assertKeys(String pointer, AllowedKeys keys) {
    assertThat(TREE.at(pointer).propertyNames())
        .containsAll(keys.supported())
        .allMatch(key -> key.equals(keys.find(key)));
  }
}
