package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ReleasedPropertiesTest {
  private static final Path RELEASES =
      Path.of(System.getProperty("ratectl.checkout"), "shell/src/test/releases");

  @ParameterizedTest
  @ValueSource(strings = "1.0.0")
  void everyReleasedPropertyKeepsItsTypeAndDefault(String version) throws IOException {
    List<String> released =
        Files.readAllLines(RELEASES.resolve(version).resolve("starter-properties.txt"));
    JsonNode metadata =
        JsonMapper.shared()
            .readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));

    assertThat(metadata.get("properties"))
        .map(ReleasedPropertiesTest::describe)
        .containsAll(released);
  }

  private static String describe(JsonNode property) {
    String value = property.has("defaultValue") ? " = " + property.get("defaultValue") : "";
    return property.get("name").asString() + ": " + property.get("type").asString() + value;
  }
}
