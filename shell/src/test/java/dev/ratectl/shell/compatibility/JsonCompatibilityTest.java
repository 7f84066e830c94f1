package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.json.JsonMapper;

class JsonCompatibilityTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"a":1}             | {"a":2,"added":true}
          {"a":"Some words."} | {"a":"Other words."}
          [{"a":"x"}]         | [{"a":"added"},{"a":"x","b":1}]
          """)
  void additionsAndOtherNumbersOrSentencesAreCompatible(String released, String current) {
    assertThat(breaks(released, current)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"a":null}      | {}              | /a was NULL and is now MISSING
          {"a":1}         | {"a":"1"}       | /a was INTEGER and is now STRING
          {"a":1}         | {"a":1.5}       | /a was INTEGER and is now NUMBER
          {"a":{"b":[]}}  | {"a":{"b":null}} | /a/b was ARRAY and is now NULL
          {"a":true}      | {"a":false}     | /a was true and is now false
          {"a":"bad_key"} | {"a":"no_key"}  | /a was "bad_key" and is now "no_key"
          [{"a":1,"b":1}] | [{},{"a":1}]    | []/b was INTEGER and is now MISSING
          ["web2_a"]      | ["web2_b"]      | [] was "web2_a" and is now "web2_b"
          [1]             | []              | [] is now empty
          """)
  void aLostFieldOrAnotherTypeOrKeywordIsABreak(String released, String current, String expected) {
    assertThat(breaks(released, current)).containsExactly(expected);
  }

  private static List<String> breaks(String released, String current) {
    JsonMapper json = JsonMapper.shared();
    return JsonCompatibility.breaks("", json.readTree(released), json.readTree(current));
  }
}
