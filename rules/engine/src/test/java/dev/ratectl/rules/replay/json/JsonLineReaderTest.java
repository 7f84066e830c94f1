package dev.ratectl.rules.replay.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.json.JsonWriteFeature;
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
