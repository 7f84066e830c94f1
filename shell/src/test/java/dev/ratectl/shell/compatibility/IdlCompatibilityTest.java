package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

class IdlCompatibilityTest {
  @ParameterizedTest
  @MethodSource(Release.ALL)
  void everyReleasedInstructionAccountTypeAndErrorIsUnchanged(Release release) {
    for (String idl : List.of("rate_limiter.json", "owner_limiter.json")) {
      Map<String, JsonNode> released = definitions(release.file("idl/" + idl));
      Map<String, JsonNode> current =
          definitions(Cli.checkout().resolve("onchain-program/dist/" + idl));

      assertThat(released)
          .isNotEmpty()
          .allSatisfy(
              (name, definition) ->
                  assertThat(withoutAppendedOptionals(current.get(name), definition))
                      .as("%s in %s", name, idl)
                      .isEqualTo(definition));
    }
  }

  /** An instruction may gain optional accounts at its end, which released clients do not send. */
  private static JsonNode withoutAppendedOptionals(JsonNode current, JsonNode released) {
    if (current != null && current.get("accounts") instanceof ArrayNode accounts) {
      while (accounts.size() > released.path("accounts").size()
          && accounts.get(accounts.size() - 1).path("optional").asBoolean(false)) {
        accounts.remove(accounts.size() - 1);
      }
    }
    return current;
  }

  private static Map<String, JsonNode> definitions(Path idl) {
    JsonNode root = JsonMapper.shared().readTree(idl);
    removeProse(root);
    Map<String, JsonNode> definitions = new HashMap<>();
    root.forEachEntry(
        (section, items) -> {
          if (items.isArray()) {
            items.forEach(item -> definitions.put(section + "/" + item.get("name"), item));
          }
        });
    return definitions;
  }

  private static void removeProse(JsonNode node) {
    if (node instanceof ObjectNode object) {
      object.remove(List.of("docs", "msg"));
    }
    node.forEach(IdlCompatibilityTest::removeProse);
  }
}
