package dev.ratectl.shell.commands.web2.caller;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.incident.Subject;
import dev.ratectl.shell.framework.spec.CommandException;
import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In each sample, @A and @B are the expected entries, and ¶ ends a line. */
class CallerFileTest {
  private static final String A = "192.0.2.0/24";
  private static final String B = "2001:db8::/32";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@A¶@B¶@A",
        "; DROP List 2026/12/20 - (c) \"Spamhaus¶; Expires: Sun, 20 Dec 2026 04:10:11 GMT¶@A ; SBL1¶@B ; SBL2",
        "#¶# Source: 198.51.100.1, 2 subnets¶#¶@A¶@B",
        "# IP\tnumber of (black)lists¶#¶@A\t10¶@B\t3",
        ";198.51.100.1¶@A¶ ; 198.51.100.2¶#198.51.100.3¶@B;198.51.100.4, too",
        "@A ; 198.51.100.1¶@B ; 198.51.100.2",
        "@A ; \"an open quote¶@B ; and its end\"",
        "@A ; a comment¶#1;198.51.100.1¶@B",
        "@A#4#2#Malicious Host#CN##34.0,113.0#3¶@B#4#2#Scanning Host#US##38.0,-97.0#11",
        "@A\t\t# 2026-01-17 07:30:05\t\t10¶# 1,198.51.100.1¶@B\t# 2026-01-17, 198.51.100.1, USA",
        "@A;why¶;198.51.100.1¶@B#why",
        "@A#198.51.100.1¶@B # a, b",
        "\"first_seen\",\"dst_ip\",\"port\"¶\"2026-01-17 07:30:05\",\"@A\",\"443\"¶\"\",\"@B\",\"\"",
        "server,IP¶198.51.100.1,@A¶198.51.100.1,@B",
        "sep=;¶Offenders, 17.01.2026;;¶Grund;Adresse;Zahl¶laut, sehr;@A;1,5¶;@B;2",
        "| why | network |¶|---|---|¶| x | @B |¶| y | @A |",
        "Sure!¶```¶@A¶@B¶```",
        "[\"@A\", {\"ip\": \"@B\", \"user\": null}]",
        "{\"cidr\":\"@A\",\"sblid\":\"SBL1\"}¶{\"cidr\":\"@B\"}¶{\"type\":\"metadata\",\"records\":2}",
        "\ufeff{\"ip\":{\"@A\":3,\"@B\":1},\"user\":{},\"ipMaxUndercount\":0}",
      })
  void readsTheSameEntriesAsACleanList(String sample) {
    assertThat(parse(sample, UTF_8))
        .containsExactlyInAnyOrder(Subject.address(A), Subject.address(B));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# stolen accounts¶user¶é; #1¶\"10.0.0.1\"",
        "{\"ip\":{},\"user\":{\"é; #1\":2,\"10.0.0.1\":1}}",
        "{\"web2\":[{\"caller\":\"é; #1\",\"kind\":\"user\"},{\"caller\":\"10.0.0.1\",\"kind\":\"user\"}],\"chain\":[{}]}",
      })
  void aUserIdIsReadAsItIsWrittenInAnyEncoding(String sample) {
    assertThat(parse(sample, StandardCharsets.UTF_16))
        .containsExactly(Subject.user("é; #1"), Subject.user("10.0.0.1"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      value = {
        "@A¶192.0.2¶@B => list:2: \"192.0.2\" is not an address",
        "; title¶192.0.2.256 ; SBL1¶@B => list:2:",
        "192.0.2.0/33 => list:1: /33",
        "192.0.2.0 - 192.0.2.255 => Write a range as CIDR blocks",
        "192.0.2.0 24 => list:1:",
        "192.0.2.0\t192.0.2.255\t24 => list:1: more than one column",
        "Start\tEnd\tNetblock¶192.0.2.0\t192.0.2.255\t24 => Write a range as CIDR blocks",
        "192.0.2.0;192.0.2.255 => Write a range as CIDR blocks",
        "mallory¶eve => with the heading `user`",
        "user¶eve,spam => \"eve,spam\" is not one user id",
        "user¶\"eve¶x\" => is not one user id",
        "9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin => use `client block --file`",
        "; nothing today => contains no IP address",
        "<html>¶<h1>429 Too Many Requests</h1> => contains no IP address",
        "{\"web2\":[],\"chain\":null} => contains no IP address or user id",
        "[\"@A\",¶\"@B => list:2: the JSON is invalid",
        "[{\"ip\":\"@A\",\"user\":\"eve\"}] => does not name one caller",
      })
  void ambiguousInputIsRejectedWithItsCause(String sample, String message) {
    assertThatThrownBy(() -> parse(sample, UTF_8))
        .isInstanceOf(CommandException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aUserIdThatTheStatisticsCutShortIsSkipped() {
    String violations = "{\"ip\":{\"@A\":1},\"user\":{\"%s…\":1}}".formatted("x".repeat(256));

    assertThat(parse(violations, UTF_8)).containsExactly(Subject.address(A));
  }

  private static Set<Subject> parse(String sample, Charset charset) {
    String text = sample.replace("¶", "\n").replace("@A", A).replace("@B", B);
    return CallerFile.read("list", new ByteArrayInputStream(text.getBytes(charset)), note -> {});
  }
}
