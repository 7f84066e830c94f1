package dev.ratectl.rules.replay.format;

import static dev.ratectl.rules.replay.format.LogSamples.missing;
import static dev.ratectl.rules.replay.format.LogSamples.only;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.RulesException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CustomLogFormatTest {
  private static final String PIPED = "$msec|$http_x_api_key|$remote_addr|$request|$status";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[$time_local] \"$request\"\\t${host} $remote_addr:$remote_port \"$http_x_api_key\"",
        "'[$time_local] \"$request\"\\t$host $remote_addr:$remote_port \"$http_x_api_key\"'",
        "\"[$time_local] \\\"$request\\\"\\t$host $remote_addr:$remote_port \\\"$http_x_api_key\\\"\";",
        "log_format api escape=default '[$time_local] \"$request\"\\t' # it's timed\n"
            + "    '$host $remote_addr:$remote_port \"$http_x_api_key\"';",
        "api '[$time_local] \"$request\"\\t' '$host $remote_addr:$remote_port \"$http_x_api_key\"'",
        "log_format api [$time_local] \"$request\"\t$host $remote_addr:$remote_port \"$http_x_api_key\";"
      })
  void aLogFormatIsTheSameHoweverItIsPasted(String format) {
    LogLineParser parser = parser(format);

    LogLine line =
        only(
            parser,
            "web-1 | [01/Mar/2024:12:00:05 +0000] \"GET /a\\x22 HTTP/1.1\"\tapi.example.org"
                + " 2001:db8::7:5120 \"k 1\"");

    assertThat(line).isEqualTo(expected("/a%22", "", ""));
    assertThat(parser.formats()).containsExactly("custom (--log-format) in docker compose logs");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
          "$remote_addr" "$msec" "$request" ~ "2001:db8::7" "1709294405.000" "GET /a" ~ /a
          $time_iso8601 $remote_addr $request ~ 2024-03-01T12:00:05+00:00 2001:db8::7 GET /a HTTP/1.1 ~ /a
          $remote_addr | $time_local $request ~ 2001:db8::7 | 01/Mar/2024:12:00:05 +0000 GET /a ~ /a
          $msec $remote_addr $request_method $scheme://$host$request_uri ~ 1709294405.000 2001:db8::7 GET http://h/a?b ~ /a
          $msec $remote_addr $request_method $uri$is_args$args ~ 1709294405.000 2001:db8::7 GET /a?b ~ /a
          $msec $remote_addr $request_method $uri $status ~ 1709294405.000 2001:db8::7 GET /5% a?b 200 ~ /5%25 a%3Fb
          $http_x_forwarded_for [$msec] "$request" ~ 6.6.6.6, 2001:db8::7 [1709294405.000] "GET /a" ~ /a
          $msec $upstream_addr $remote_addr $request ~ 1709294405.000 10.0.0.1:80, 10.0.0.2:80 2001:db8::7 GET /a ~ /a
          escape=json '{"r":"$request","a":"$remote_addr","t":$msec}' ~ {"r":"GET /\\",\\"a\\":\\"\\\\","a":"2001:db8::7","t":1709294405.000} ~ /","a":"\\
          """)
  void otherLayoutsAreRead(String format, String text, String target) {
    LogLine line = only(parser(format), text);

    assertThat(line.address()).isEqualTo(LogSamples.CLIENT);
    assertThat(line.millis()).isEqualTo(LogSamples.TIME);
    assertThat(line.target()).isEqualTo(target);
  }

  @Test
  void aSeparatorInAClientsTextShiftsNoField() {
    LogLine line = only(parser(PIPED), "1709294405.000|k|1|2001:db8::7|GET /a|b HTTP/1.1|200");

    assertThat(line.address()).isEqualTo(LogSamples.CLIENT);
    assertThat(line.target()).isEqualTo("/a|b");
    assertThat(line.headers()).isEqualTo(Map.of("x-api-key", List.of("k|1")));
  }

  @Test
  void aLineThatCouldBeFromTwoAddressesIsSkipped() {
    assertThat(missing(parser(PIPED), "1709294405.000|k|6.6.6.6|2001:db8::7|GET /a|200"))
        .isEqualTo(LineFields.UNAMBIGUOUS_ADDRESS);
    assertThat(missing(parser(PIPED), "1709294405.000" + "|::1".repeat(10_000)))
        .isEqualTo(LineFields.UNAMBIGUOUS_ADDRESS);
  }

  @Test
  void jsonFieldsMayBeNestedOrHaveDotsInTheirNames() {
    LogLineParser parser =
        parser(
            "ip=client.ip, time=@ts, method=http.request.verb, path=url.path, host=url.domain,"
                + " user=who, forwarded=via, header:X-Api-Key=key");

    LogLine line =
        only(
            parser,
            "{\"client\":{\"ip\":\"2001:db8::7\"},\"@ts\":1709294405000,\"http.request.verb\":\"GET\","
                + "\"url\":{\"path\":\"/a\",\"domain\":\"api.example.org\"},\"who\":\"ann\","
                + "\"via\":[\"198.51.100.1\",\"10.0.0.2\"],\"key\":\"k 1\",\"ip\":\"6.6.6.6\"}");

    assertThat(line).isEqualTo(expected("/a", "ann", "198.51.100.1,10.0.0.2"));
  }

  @Test
  void aFieldMayComeAfterAllThatABuiltInFormatNeeds() {
    LogLineParser parser =
        parser(
            "ip=request.client_ip,time=ts,method=request.method,path=request.uri,"
                + "user=resp_headers.User-Agent");

    assertThat(only(parser, LogSamples.line("Caddy JSON")).user()).isEqualTo("other");
  }

  @Test
  void theBuiltInFormatsAreStillRead() {
    LogLineParser parser = parser(PIPED);

    assertThat(only(parser, LogSamples.line("Caddy JSON")).address()).isEqualTo(LogSamples.CLIENT);
    assertThat(parser.formats()).containsExactly("Caddy JSON");
  }

  @Test
  void aLineThatDoesNotFitSaysWhere() {
    assertThat(missing(parser(PIPED), "1709294405.000|k|2001:db8::7|GET /a"))
        .isEqualTo("a match for `$request|` in --log-format");
    assertThat(missing(parser("$remote_addr \"$request\" $msec"), "203.0.113.7 GET /a"))
        .isEqualTo("a match for `$remote_addr \"` in --log-format");
    assertThat(missing(parser("ip=a.b,time=t,request=r"), "{\"t\":1709294405,\"r\":\"GET /\"}"))
        .isEqualTo("the field \"a.b\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      quoteCharacter = '`',
      textBlock =
          """
          %h %l %u %t ~ neither an nginx log_format string nor a list of JSON fields
          - [] "" ~ in single quotes so that the shell keeps the variables
          $msec $request ~ It needs $remote_addr
          $remote_addr $request ~ It needs $time_local
          $remote_addr $msec $uri ~ It needs $request, or
          $remote_addr$msec $request ~ nothing between $remote_addr and $msec
          log_format a '$remote_addr $msec $request ~ a quote that is not closed
          ip=a,time=b ~ Add method=FIELD and path=FIELD, or request=FIELD
          ip=a,when=b ~ unknown part "when"
          ip=a,ip=b ~ "ip" twice
          ip=a,time ~ "time" where PART=FIELD belongs
          """)
  void aFormatThatCannotWorkIsRefusedWithTheReason(String format, String reason) {
    assertThatThrownBy(() -> CustomLogFormat.parse(format))
        .isInstanceOf(RulesException.class)
        .hasMessageContaining(reason);
  }

  private static LogLine expected(String target, String user, String forwarded) {
    return new LogLine(
        LogSamples.TIME,
        LogSamples.CLIENT,
        user,
        "GET",
        target,
        "api.example.org",
        forwarded,
        false,
        Map.of("x-api-key", List.of("k 1")));
  }

  private static LogLineParser parser(String format) {
    return new LogLineParser(CustomLogFormat.parse(format), Set.of("x-api-key"));
  }
}
