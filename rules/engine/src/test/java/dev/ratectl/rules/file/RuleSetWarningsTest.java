package dev.ratectl.rules.file;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.RuleSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RuleSetWarningsTest {
  private static final String BY_KEY = "target: 'header:X-Key', ";

  /** Names the rules r0, r1 and so on. */
  private static RuleFile parse(String... rules) {
    StringBuilder text = new StringBuilder("rules:");
    for (int i = 0; i < rules.length; i++) {
      String quota = rules[i].contains("exempt") ? "" : ", limit: 1, window: 1m";
      text.append("\n- {name: r%s, %s%s}".formatted(i, rules[i], quota));
    }
    return RuleFile.parse(text.toString(), "f");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          endpoint: /api/**        | layer: b, target: ip                                | true
          endpoint: /api/**        | layer: b, target: ip, endpoint: /*/**               | true
          endpoint: /f/*.pdf       | layer: b, target: ip, endpoint: /f/*                | true
          host: a.example          | layer: b, target: ip, host: "*.example"             | true
          methods: [GET], plan: p  | layer: b, target: ip, methods: [GET, PUT], plan: p  | true
          layer: b                 | target: user                                        | true
          layer: b                 | target: ip                                          | true
          shadow: true             | target: user                                        | true
          active: false            | target: user                                        | true
          endpoint: /api/**        | exempt: true, endpoint: /api/**                     | true
          endpoint: /api/**        | target: ip                                          | false
          endpoint: /api/**        | target: ip, endpoint: /api/**                       | false
          endpoint: /api/**        | layer: b, target: ip, endpoint: /api/*              | false
          endpoint: /api/**        | layer: b, target: ip, endpoint: /api/*/**           | false
          endpoint: /api/*         | layer: b, target: ip, endpoint: /api/x              | false
          endpoint: /api/*         | layer: b, target: ip, endpoint: /api/x*             | false
          endpoint: /api/**        | layer: b, target: ip, methods: [GET]                | false
          methods: [GET, PUT]      | layer: b, target: ip, methods: [GET]                | false
          endpoint: /api/**        | layer: b, target: ip, plan: p                       | false
          host: "*.example"        | layer: b, target: ip, host: x.example               | false
          endpoint: /api/**        | layer: b, target: ip, host: "*.example"             | false
          endpoint: /api/**        | layer: b, target: ip, shadow: true                  | false
          endpoint: /api/**        | layer: b, target: ip, active: false                 | false
          endpoint: /api/**        | layer: b, target: user                              | false
          endpoint: /api/**        | layer: b, target: all                               | false
          layer: b                 | target: all                                         | false
          """)
  void aHeaderRuleNeedsALimitByAddressForAllItsRequests(String keys, String other, boolean safe) {
    assertThat(parse(BY_KEY + keys, other).warnings())
        .hasSize(safe ? 0 : 1)
        .allMatch(warning -> warning.startsWith("f:2: rule \"r0\": a client can invent"));
  }

  @Test
  void severalRulesCanCoverAHeaderRuleTogether() {
    assertThat(
            parse(
                    BY_KEY + "methods: [GET, PUT]",
                    "layer: b, target: ip, methods: [GET]",
                    "layer: c, target: ip, methods: [PUT]")
                .warnings())
        .isEmpty();
  }

  @Test
  void aLimitByAddressDoesNotCoverWhereAnotherHeaderRuleBeatsIt() {
    List<String> warnings =
        parse(
                BY_KEY + "endpoint: /a/*, methods: [POST]",
                "layer: b, target: ip",
                BY_KEY + "layer: b, endpoint: /*/b, host: h.example")
            .warnings();
    assertThat(warnings).hasSize(2).allMatch(line -> line.contains("\"POST h.example/a/b\""));
  }

  @Test
  void warnsOfLayersThatDifferOnlyByLetterCase() {
    assertThat(parse("layer: site, target: ip", "layer: Site, target: all").warnings())
        .containsExactly(
            "f:3: rule \"r1\": the layers \"Site\" and \"site\" differ only by letter case, so a"
                + " request must pass both. To make them one layer, spell them alike.");
  }

  @Test
  void warnsOfAnExemptionOfNothingOrOfEverything() {
    assertThat(
            parse(
                    "exempt: true, endpoint: /a, shadow: true",
                    "exempt: true, endpoint: /**",
                    "exempt: true, endpoint: /**, host: static.example")
                .warnings())
        .satisfiesExactly(
            line -> assertThat(line).contains("a shadow rule exempts nothing"),
            line -> assertThat(line).contains("exempts every request"));
  }

  @Test
  void anEditIsWarnedOnlyOfWhatItIntroduces() {
    RuleSet covered = parse(BY_KEY + "endpoint: /a", "layer: b, target: ip").rules();
    RuleSet open = covered.without("r1");
    assertThat(RuleSetWarnings.introduced(covered, open))
        .singleElement()
        .asString()
        .startsWith("rule \"r0\": a client can invent");
    assertThat(RuleSetWarnings.introduced(open, open)).isEmpty();
    assertThat(RuleFormatVersion.upgradeWarning(RuleSet.EMPTY, open)).isPresent();
    assertThat(RuleFormatVersion.upgradeWarning(covered, open)).isEmpty();
    assertThat(RuleFormatVersion.upgradeWarning(open, RuleSet.EMPTY)).isEmpty();
  }
}
