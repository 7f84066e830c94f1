package dev.ratectl.rules.replay.format;

import static dev.ratectl.rules.replay.format.LogSamples.line;
import static dev.ratectl.rules.replay.format.LogSamples.missing;
import static dev.ratectl.rules.replay.format.LogSamples.only;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.RequestPath;
import dev.ratectl.rules.replay.format.LogSamples.Sample;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogFormatsTest {
  private final LogLineParser parser = LogSamples.parser();

  @Test
  void everyFormatGivesTheSameRequestWithAllThatItsLineHolds() {
    for (Sample sample : LogSamples.all()) {
      LogLineParser fresh = LogSamples.parser();
      String text = sample.text();

      LogLine line = only(fresh, sample.lines().toArray(String[]::new));

      assertThat(fresh.formats()).containsExactly(sample.format());
      assertThat(line.millis()).as(text).isEqualTo(LogSamples.TIME);
      assertThat(line.address()).as(text).isEqualTo(LogSamples.CLIENT);
      assertThat(line.method()).as(text).isEqualTo("POST");
      assertThat(RequestPath.of(line.target())).as(text).isEqualTo(RequestPath.of("/café"));
      assertThat(line.user()).as(text).isEqualTo(ifIn(text, "ann"));
      assertThat(line.host().replace(":443", "")).as(text).isEqualTo(ifIn(text, "api.example.org"));
      assertThat(line.forwardedFor())
          .as(text)
          .isEqualTo(text.contains("198.51.100.1") ? "198.51.100.1, 10.0.0.2" : "");
      assertThat(line.headers())
          .as(text)
          .isEqualTo(text.contains("curl/8") ? Map.of("user-agent", List.of("curl/8")) : Map.of());
    }
  }

  @Test
  void aLineIsReadTheSameAfterAnyOtherFormat() {
    List<Sample> samples = LogSamples.all();
    for (Sample sample : samples) {
      List<LogLine> alone = LogSamples.read(LogSamples.parser(), sample.lines());
      for (Sample before : samples) {
        assertThat(LogSamples.read(parser, before.lines())).hasSize(1);
        assertThat(LogSamples.read(parser, sample.lines())).isEqualTo(alone);
      }
    }
  }

  @Test
  void aLineThatIsCutOrDamagedIsReadOrSkipped() {
    Random random = new Random(18);
    String noise = "\"\\ []{},:|#-\t0";
    for (Sample sample : LogSamples.all()) {
      assertThat(LogSamples.read(parser, sample.lines())).hasSize(1);
      String whole = sample.lines().get(sample.lines().size() - 1);
      for (int at = 1; at < whole.length(); at += 1 + random.nextInt(9)) {
        String start = whole.substring(0, at);
        char other = noise.charAt(random.nextInt(noise.length()));
        for (String text : List.of(start, start + other + whole.substring(at + 1))) {
          assertThat(parser.parse(text) == null).as(text).isEqualTo(parser.skipped());
        }
      }
    }
  }

  @Test
  void aClientIsResolvedOnlyWhereTheServerLookedPastItsPeer() {
    String caddy = line("Caddy JSON");

    assertThat(only(parser, caddy).clientResolved()).isTrue();
    assertThat(only(parser, line("Traefik JSON")).clientResolved()).isTrue();
    assertThat(only(parser, caddy.replace("2001:db8::7", "10.0.0.2")).clientResolved()).isFalse();
    assertThat(only(parser, line("nginx main")).clientResolved()).isFalse();
  }

  @Test
  void aUserAgentCannotPassForAForwardedField() {
    String forged = "x\" \"6.6.6.6";
    String apache = line("combined").replace("curl/8", forged.replace("\"", "\\\""));
    String traefik = line("Traefik common").replace("\"-\" 17", "\"" + forged + "\" 17");

    assertThat(only(parser, apache).forwardedFor()).isEmpty();
    assertThat(only(parser, traefik).forwardedFor()).doesNotContain("6.6.6.6");
    assertThat(only(parser, line("Envoy").replace("curl/8", forged)).address())
        .isEqualTo(LogSamples.CLIENT);
  }

  @Test
  void aForwardedFieldCannotPassForTheAddressInALogThatEscapesNothing() {
    String envoy = line("Envoy");
    String traefik = line("Traefik common");

    assertThat(only(parser, envoy.replace("198.51.100.1", "a\" \"b")).address())
        .isEqualTo(LogSamples.CLIENT);
    assertThat(only(parser, traefik.replace("198.51.100.1", "6.6.6.6 x")).address())
        .isEqualTo(LogSamples.CLIENT);
    assertThat(missing(parser, envoy.replace("198.51.100.1", "6.6.6.6\" \"x")))
        .isEqualTo(LineFields.UNAMBIGUOUS_ADDRESS);
    assertThat(missing(parser, traefik.replace("198.51.100.1", "6.6.6.6 - x")))
        .isEqualTo(LineFields.UNAMBIGUOUS_ADDRESS);
  }

  @Test
  void caddysErrorLogDoesNotCountARequestAgain() {
    String error = line("Caddy JSON").replace("http.log.access", "http.log.error");

    assertThat(missing(parser, error)).isEqualTo(LineFields.ALL_PARTS);
  }

  @Test
  void aRedactedHeaderIsNotOneValueThatAllCallersShare() {
    for (String format : List.of("Caddy JSON", "Traefik JSON")) {
      assertThat(only(parser, line(format).replace("curl/8", "REDACTED")).headers()).isEmpty();
    }
  }

  @Test
  void caddysFieldsMayComeInAnyOrder() {
    String caddy = line("Caddy JSON");
    for (String field :
        List.of("\"ts\":1709294407.2504", "\"user_id\":\"ann\"", "\"duration\":2.2503")) {
      String moved = caddy.replace(field + ",", "").replaceAll("}$", "," + field + "}");

      assertThat(only(parser, moved)).isEqualTo(only(parser, caddy));
    }
  }

  @Test
  void twoObjectsOnOneLineAreSkippedRatherThanHalfRead() {
    for (String format : List.of("Caddy JSON", "Cloudflare Logpush")) {
      assertThat(missing(parser, line(format).repeat(2))).isEqualTo(LineFields.ALL_PARTS);
      assertThat(missing(parser, line(format) + "," + line(format)))
          .isEqualTo(LineFields.ALL_PARTS);
      assertThat(only(parser, line(format) + ",").address()).isEqualTo(LogSamples.CLIENT);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          2001:db8::7 10.0.0.2 - - ~ ''
          2001:db8::7 (198.51.100.1, 10.0.0.2) - - ~ ''
          2001:db8::7 - [2001:db8::7] - ann ~ ''
          2001:db8::7 - - api.example.org ~ ''
          10.4.0.8:80 2001:db8::7 - - ~ 10.4.0.8:80
          fe80::1:443 2001:db8::7 - - ~ fe80::1:443
          """)
  void anExtraFieldBeforeTheTimeIsNeitherAUserNorTheClient(String start, String host) {
    LogLine line = only(parser, line("combined").replace("2001:db8::7 - ann", start));

    assertThat(line.address()).isEqualTo(LogSamples.CLIENT);
    assertThat(List.of(line.user(), line.host())).containsExactly("", host);
  }

  @Test
  void aLayoutThatOnlyResemblesAFormatIsSkipped() {
    assertThat(missing(parser, "198.51.100.1, " + line("combined"))).isEqualTo("an IP address");
    assertThat(missing(parser, "2001:db8::1:7 [01/Mar/2024:12:00:05 +0000] \"GET / HTTP/1.1\" 200"))
        .isEqualTo(LineFields.ALL_PARTS);
  }

  @ParameterizedTest
  @CsvSource({"nginx", "daemon.info nginx:", "nginx 64 - -"})
  void theHostInAnUnknownSyslogHeaderIsNotTheClient(String tag) {
    assertThat(missing(parser, "2024-03-01T12:00:09Z 10.0.0.9 " + tag + " " + line("combined")))
        .isEqualTo(LineFields.UNAMBIGUOUS_ADDRESS);
  }

  @Test
  void aBalancersDashIsNoPartOfARequest() {
    String alb = line("AWS Application Load Balancer");

    assertThat(only(parser, alb.replaceAll("/caf.* HTTP/1.1", "/a -")).target()).isEqualTo("/a");
    assertThat(missing(parser, alb.replaceAll("POST.* HTTP/1.1", "- http://lb.example:80- -")))
        .isEqualTo("a request");
    assertThat(missing(parser, alb.replaceAll("POST.* HTTP/1.1", "- - - "))).isEqualTo("a request");
  }

  @Test
  void aRepeatedHeaderKeepsEachValue() {
    String twice = line("Caddy JSON").replace("[\"curl/8\"]", "[\"a\",\"b\"]");

    assertThat(only(parser, twice).headers()).isEqualTo(Map.of("user-agent", List.of("a", "b")));
  }

  @ParameterizedTest
  @CsvSource({
    "http://ann@Other.example:81/a?b, Other.example:81, /a",
    "http://other.example?b/c, other.example, /",
    "/go/http://other.example/a, api.example.org:443, /go/http://other.example/a",
    "a#http://other.example/b, api.example.org:443, a#http://other.example/b"
  })
  void onlyAnAbsoluteUrlNamesTheHost(String url, String host, String target) {
    LogLine line = only(parser, line("Apache vhost_combined").replaceAll("/caf\\S*", url));

    assertThat(List.of(line.host(), line.target())).containsExactly(host, target);
  }

  @Test
  void aRequestThatHaproxyCutShortStillCounts() {
    String line = line("HAProxy");

    assertThat(only(parser, line.substring(0, line.indexOf("q=1"))).target())
        .isEqualTo("/caf%C3%A9");
  }

  @Test
  void theColumnsOfAW3cLogFollowItsLatestDirective() {
    List<LogLine> lines =
        LogSamples.read(
            parser,
            List.of(
                "#Fields: date time c-ip s-ip cs(User-Agent) cs-method cs-uri-stem",
                "2024-03-01 12:00:05 2001:db8::7 10.4.0.8 \"open GET /a",
                "#Date: 2024-03-01 00:00:00",
                "#Fields: time s-ip c-ip cs(User-Agent) cs-method cs-uri",
                "12:00:05 10.4.0.8 2001:db8::7 \"a \"\"b\"\" c\" GET /b?q"));

    assertThat(lines).extracting(LogLine::target).containsExactly("/a", "/b");
    assertThat(lines).extracting(LogLine::address).containsOnly(LogSamples.CLIENT);
    assertThat(lines).extracting(LogLine::millis).containsOnly(LogSamples.TIME);
    assertThat(missing(parser, "12:00:05 10.4.0.8")).isEqualTo("the 6 columns that #Fields names");
  }

  @Test
  void blankLinesAndDirectivesAreNotCountedAsSkipped() {
    for (String text : List.of("", "  ", "#Version: 1.0", "web-1  | ")) {
      assertThat(parser.parse(text)).isNull();
      assertThat(parser.skipped()).as(text).isFalse();
    }
  }

  @Test
  void aSkippedLineSaysWhatItLacks() {
    String combined = line("combined");

    assertThat(missing(parser, "2024/03/01 12:00:00 [notice] 1#1: start worker processes"))
        .isEqualTo("an IP address, a time and a request");
    assertThat(missing(parser, combined.replace("2001:db8::7", "host.example.org")))
        .isEqualTo("an IP address");
    assertThat(missing(parser, "web-1  | " + combined.replace("01/Mar", "30/Feb")))
        .isEqualTo("a time");
    assertThat(missing(parser, "{\"ClientIP\":\"2001:db8::7\"}")).isEqualTo("a time and a request");
    assertThat(missing(parser, line("HAProxy").replaceAll("POST.*", "<BADREQ>\"")))
        .isEqualTo("a request");
    assertThat(missing(parser, line("Envoy").replaceAll("198.*::7", "-")))
        .contains("use_remote_address");
    assertThat(missing(parser, line("CloudFront"))).contains("#Fields");
  }

  @ParameterizedTest
  @CsvSource({
    "1709294405, 0",
    "1709294405.25, 250",
    "1709294405250, 250",
    "1709294405250.9, 250",
    "1709294405250999, 250",
    "1709294405250999999, 250",
    "2024-03-01T12:00:05.250999Z, 250",
    "2024-03-01T07:00:05.25-05:00, 250",
    "2024-03-01 12:00:05, 0",
    "01/Mar/2024:12:00:05.250, 250",
    "01/Mar/2024:13:30:05 +0130, 0"
  })
  void aTimeIsTheSameInEveryUnitAndZoneAndWhenItsMinuteIsCached(String text, int millis) {
    LogTimeParser times = new LogTimeParser();

    assertThat(times.parse(text.replace(":05", ":41.7").replace(".7.", "."))).isPositive();
    assertThat(times.parse(text)).isEqualTo(LogSamples.TIME + millis);
    assertThat(new LogTimeParser().parse(text)).isEqualTo(LogSamples.TIME + millis);
  }

  private static String ifIn(String text, String value) {
    return text.contains(value) ? value : "";
  }
}
