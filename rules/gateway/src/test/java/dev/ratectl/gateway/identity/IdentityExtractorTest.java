package dev.ratectl.gateway.identity;

import static dev.ratectl.gateway.TestJwts.signed;
import static dev.ratectl.rules.http.Identity.ANONYMOUS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.gateway.TestIssuer;
import dev.ratectl.gateway.TestJwts;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.servers.Ports;
import java.net.URI;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class IdentityExtractorTest {
  private static final JwtSettings.KeySource SECRET = new JwtSettings.SharedSecret(TestJwts.SECRET);

  private Instant now = Instant.ofEpochSecond(1_000);
  private final Clock clock = ((InstantSource) () -> now).withZone(ZoneOffset.UTC);
  private final IdentityExtractor extractor = extractorFor(new JwtSettings(SECRET, null, null));

  @Test
  void theUserIsTheIdClaimAndElseTheSubject() {
    assertThat(identify(extractor, signed("{'id':'ann','sub':'other','plan':'pro'}")))
        .isEqualTo(new Identity("ann", "pro"));
    assertThat(identify(extractor, signed("{'sub':'bob'}")).user()).isEqualTo("bob");
    assertThat(identify(extractor, signed("{'id':42}")).user()).isEqualTo("42");
  }

  static Stream<String> badTokens() {
    String claims = "{'id':'ann','plan':'pro'}";
    String good = signed(claims);
    return Stream.of(
        signed("{'id':'ann','exp':999}"),
        signed("{'id':'ann','nbf':5000}"),
        signed("{'id':{'$ne':1},'plan':'pro'}"),
        signed("null"),
        signed("[".repeat(10_000)),
        TestJwts.signingInput("none", claims) + ".",
        TestJwts.signingInput("HS256", claims) + ".",
        signed("HS512", TestJwts.SECRET.getBytes(UTF_8), claims),
        signed("HS256", "another secret".getBytes(UTF_8), claims),
        TestJwts.signingInput("HS256", "{'id':'root'}") + good.substring(good.lastIndexOf('.')),
        "bnVsbA.bnVsbA.bnVsbA",
        "a.b.c.d.e",
        "");
  }

  @ParameterizedTest(name = "token {index}")
  @MethodSource("badTokens")
  void anInvalidTokenIsAnonymous(String token) {
    assertThat(identify(extractor, token)).isEqualTo(ANONYMOUS);
  }

  @Test
  void aCachedTokenStillExpiresOnTime() {
    String token = signed("{'id':'ann','exp':1001}");
    assertThat(identify(extractor, token).user()).isEqualTo("ann");

    now = now.plusSeconds(1);

    assertThat(identify(extractor, token)).isEqualTo(ANONYMOUS);
  }

  @Test
  void aTokenOfAnotherIssuerOrAudienceIsAnonymous() {
    IdentityExtractor strict = extractorFor(new JwtSettings(SECRET, "us", "shop"));

    assertThat(identify(strict, signed("{'id':'a','iss':'us','aud':['x','shop']}")).user())
        .isEqualTo("a");
    assertThat(identify(strict, signed("{'id':'a','iss':'them','aud':'shop'}")))
        .isEqualTo(ANONYMOUS);
    assertThat(identify(strict, signed("{'id':'a','iss':'us'}"))).isEqualTo(ANONYMOUS);
  }

  @Test
  void aShortSecretThatAnIssuerAlreadyUsesWorks() {
    IdentityExtractor weak =
        extractorFor(new JwtSettings(new JwtSettings.SharedSecret("short"), null, null));

    assertThat(identify(weak, signed("HS256", "short".getBytes(UTF_8), "{'id':'ann'}")).user())
        .isEqualTo("ann");
  }

  @Test
  void aHeaderIsTrustedOnlyWhenConfiguredAndATokenOverridesIt() {
    Map<String, String> headers = Map.of("X-User-Id", "bob", "X-User-Plan", "gold");
    var jwt = new JwtSettings(SECRET, null, null);
    var named = new IdentityExtractor(new IdentitySettings(jwt, "X-User-Id", "X-User-Plan"), clock);
    String bearer = "bearer " + signed("{'id':'ann'}");

    assertThat(extractor.identify(headers::get)).isEqualTo(ANONYMOUS);
    assertThat(named.identify(headers::get)).isEqualTo(new Identity("bob", "gold"));
    assertThat(named.identify(name -> headers.getOrDefault(name, bearer)))
        .isEqualTo(new Identity("ann", null));
  }

  @Test
  void publishedKeysVerifyTheirOwnTokensAndNeverServeAsASecret() {
    try (TestIssuer issuer = new TestIssuer();
        IdentityExtractor published = extractorFor(new JwtSettings(issuer.jwks(), null, null))) {
      published.awaitFirstFetch();

      assertThat(identify(published, TestIssuer.token("first", "ann")).user()).isEqualTo("ann");
      assertThat(identify(published, signed("HS256", TestIssuer.publicKey(), "{'sub':'ann'}")))
          .isEqualTo(ANONYMOUS);
    }
  }

  @Test
  void withTheIssuerUnreachableATokenIsAnonymous() {
    try (IdentityExtractor unreachable = extractorForJwksPort(Ports.free())) {
      unreachable.awaitFirstFetch();

      assertThat(unreachable.isReady()).isFalse();
      assertThat(identify(unreachable, TestIssuer.token("first", "ann"))).isEqualTo(ANONYMOUS);
    }
  }

  @Test
  void settingsNeverPrintASecret() {
    assertThat(new JwtSettings(SECRET, null, null).toString()).doesNotContain(TestJwts.SECRET);
    assertThat(new JwtSettings.Jwks(URI.create("https://u:hush@idp.example/k?key=hush")).toString())
        .doesNotContain("hush");
  }

  @Test
  void keysAreFetchedOverHttpAlone() {
    var file = new JwtSettings(new JwtSettings.Jwks(URI.create("file:/keys.json")), null, null);

    assertThatThrownBy(() -> extractorFor(file)).hasMessageContaining("not an HTTP or HTTPS URL");
  }

  private IdentityExtractor extractorForJwksPort(int port) {
    URI url = URI.create("http://127.0.0.1:" + port + "/keys");
    return extractorFor(new JwtSettings(new JwtSettings.Jwks(url), null, null));
  }

  private IdentityExtractor extractorFor(JwtSettings jwt) {
    return new IdentityExtractor(new IdentitySettings(jwt, null, null), clock);
  }

  private static Identity identify(IdentityExtractor extractor, String token) {
    return extractor.identify(Map.of("Authorization", "Bearer " + token)::get);
  }
}
