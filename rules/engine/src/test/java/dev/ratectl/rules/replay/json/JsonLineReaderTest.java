package dev.ratectl.rules.replay.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class JsonLineReaderTest {
  private final JsonLineReader reader = new JsonLineReader();
  private final JsonField top = reader.root().child("top");
  private final JsonField inner = reader.root().descendant("outer.inner");
  private final Random random = new Random(18);

  @Test
  void whatJacksonWritesIsReadBackWhateverSurroundsIt() {
    JsonMapper ascii = JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();
    List<JsonMapper> mappers = List.of(new JsonMapper(), ascii);
    for (int i = 0; i < 500; i++) {
      String value = text();
      List<String> values = List.of(text(), text());
      Map<String, Object> object = new LinkedHashMap<>();
      object.put("a" + text(), List.of(Map.of("top", text()), 1.5e30, List.of(text())));
      object.put("TOP", value);
      object.put("outer", Map.of("inner", values, "top", text()));
      object.put("b" + text(), text());
      String line = mappers.get(i % 2).writeValueAsString(object);

      assertThat(reader.read(line)).as(line).isTrue();
      assertThat(top.raw()).as(line).isEqualTo(value);
      assertThat(inner.values()).as(line).isEqualTo(values);
      assertThat(reader.size()).isEqualTo(4);
      assertThat(reader.read(line.substring(0, random.nextInt(line.length())))).isFalse();
    }
  }

  @Test
  void aDamagedLineThatJacksonStillAcceptsHasTheSameValues() {
    JsonMapper jackson = new JsonMapper();
    String noise = "\"\\{}[],: 1";
    int accepted = 0;
    for (int i = 0; i < 3000; i++) {
      Map<String, Object> object = new LinkedHashMap<>();
      object.put("a", List.of(text(), Map.of("top", text())));
      object.put("top", text());
      object.put("outer", Map.of("inner", text()));
      StringBuilder damaged = new StringBuilder(jackson.writeValueAsString(object));
      int at = 1 + random.nextInt(damaged.length() - 1);
      int pick = random.nextInt(noise.length());
      String line =
          damaged.replace(at, at + random.nextInt(3), noise.substring(pick, pick + 1)).toString();

      boolean read = reader.read(line);

      JsonNode tree;
      try {
        tree = jackson.readTree(line);
      } catch (JacksonException e) {
        continue;
      }
      accepted++;
      assertThat(read).as(line).isTrue();
      assertThat(reader.size()).as(line).isEqualTo(tree.size());
      // The reader also finds a name that has spaces around it.
      if (tree.has("top") && tree.path("outer").has("inner")) {
        assertThat(top.raw()).as(line).isEqualTo(tree.get("top").asString(""));
        assertThat(inner.raw()).as(line).isEqualTo(tree.at("/outer/inner").asString(""));
      }
    }
    assertThat(accepted).isGreaterThan(500);
  }

  @Test
  void spacesNullsAndAFinalCommaAreAccepted() {
    assertThat(reader.read("{ \" Top \" : 1.50 ,\t\"top\": null, \"a\": NaN, }")).isTrue();
    assertThat(top.raw()).isEqualTo("1.50");

    assertThat(reader.read("{}")).isTrue();
    assertThat(top.isPresent()).isFalse();
  }

  @Test
  void deepNestingNeedsNoStack() {
    String nested = "[".repeat(30_000) + "]".repeat(30_000);

    assertThat(reader.read("{\"top\":" + nested + "}")).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{top:1}",
        "{\"top\" 1}",
        "{\"top\":}",
        "{\"top\":\"a\"b\"}",
        "{\"top\":[1 2]}",
        "[1]"
      })
  void aMalformedObjectIsRefused(String line) {
    assertThat(reader.read(line)).isFalse();
  }

  private String text() {
    int[] alphabet = "\"\\\\/{}[],: \n\t\0\033uxn0é😀".codePoints().toArray();
    int[] picked =
        random.ints(random.nextInt(8), 0, alphabet.length).map(i -> alphabet[i]).toArray();
    return new String(picked, 0, picked.length);
  }
}
