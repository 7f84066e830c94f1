package dev.ratectl.gateway.identity;

import static dev.ratectl.gateway.TestJwts.signed;
import static dev.ratectl.rules.http.Identity.ANONYMOUS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import dev.ratectl.gateway.TestIssuer;
import dev.ratectl.gateway.TestJwts;
import dev.ratectl.rules.http.Identity;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.model.RequestValues;
import dev.ratectl.servers.Ports;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.interfaces.ECPublicKey;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class IdentityExtractorTest {
  private static final JwtSettings.KeySource SECRET = new JwtSettings.SharedSecret(TestJwts.SECRET);

  private static final Request REQUEST = Request.of("192.0.2.1", "/");

  private Instant now = Instant.ofEpochSecond(1_000);
  private final Clock clock = ((InstantSource) () -> now).withZone(ZoneOffset.UTC);
  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final IdentityExtractor extractor = extractorFor(new JwtSettings(SECRET, null, null));

  @Test
  void theUserIsTheIdClaimAndElseTheSubject() {
    assertThat(identify(extractor, signed("{'id':'ann','sub':'other','plan':'pro'}")))
        .isEqualTo(new Identity("ann", "pro"));
    assertThat(identify(extractor, signed("{'sub':'bob'}")).user()).isEqualTo("bob");
    assertThat(identify(extractor, signed("{'id':42}")).user()).isEqualTo("42");
    assertThat(identify(extractor, signed("{'id':['a'],'sub':'bob','plan':['pro']}")))
        .isEqualTo(new Identity("bob", null));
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

  static Stream<Arguments> rejectedTokens() {
    String good = "{'sub':'ann','iss':'us','aud':'shop'}";
    return Stream.of(
        Arguments.of("an-api-key", "malformed"),
        Arguments.of(TestJwts.typed("dpop+jwt", good), "type"),
        Arguments.of(TestIssuer.token("first", "ann"), "algorithm"),
        Arguments.of(signed("HS256", "another secret".getBytes(UTF_8), good), "signature"),
        Arguments.of(signed(good.replace("{", "{'exp':1000,")), "expired"),
        Arguments.of(signed(good.replace("{", "{'nbf':1061,")), "not_yet_valid"),
        Arguments.of(signed(good.replace("us", "them")), "issuer"),
        Arguments.of(signed(good.replace("shop", "bank")), "audience"),
        Arguments.of(signed(good.replace("sub", "uid")), "no_user"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("rejectedTokens")
  void everyRequestWithARejectedTokenIsCountedByCause(String token, String cause) {
    IdentityExtractor strict = extractorFor(new JwtSettings(SECRET, "us", "shop"));

    assertThat(identify(strict, token)).isEqualTo(ANONYMOUS);
    assertThat(identify(strict, token)).isEqualTo(ANONYMOUS);
    assertThat(countedCauses()).containsExactly(cause + " 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"JWT", "jwt", "at+jwt", "application/at+jwt", "application/AT+JWT"})
  void theTypesOfAccessTokensAreAccepted(String type) {
    assertThat(identify(extractor, TestJwts.typed(type, "{'sub':'ann','nbf':1059}")).user())
        .isEqualTo("ann");
    assertThat(countedCauses()).isEmpty();
  }

  @Test
  void theUserAndPlanClaimsMayBeNestedOrNamedByAUrl() {
    IdentityExtractor custom =
        extractorFor(
            new JwtSettings(
                SECRET,
                null,
                null,
                List.of("https://shop.example/uid"),
                "https://shop.example/app.billing.tier"));
    String claims =
        "{'sub':'other','https://shop.example/uid':7,'https://shop.example/app':{'billing':{'tier':['pro']}}}";

    assertThat(identify(custom, signed(claims))).isEqualTo(new Identity("7", "pro"));
    assertThat(identify(custom, signed("{'sub':'other'}"))).isEqualTo(ANONYMOUS);
  }

  @Test
  void onlyAValidTokenGivesClaimsAndItNeedsNoUser() {
    String claims = "{'org':{'id':'acme'},'exp':1001}";
    Request named = REQUEST.withUser("bob", null);

    assertThat(extractor.identify(REQUEST, bearer(signed(claims))).claims().get("org.id"))
        .containsExactly("acme");
    assertThat(extractor.identify(named, bearer(signed(claims))).claims().get("org.id"))
        .containsExactly("acme");
    assertThat(extractor.identify(REQUEST, bearer(signed(claims))).claims().get("org")).isEmpty();
    assertThat(
            extractor
                .identify(REQUEST, bearer(signed("HS256", "wrong".getBytes(UTF_8), claims)))
                .claims()
                .get("org.id"))
        .isEmpty();
    now = now.plusSeconds(1);
    assertThat(extractor.identify(REQUEST, bearer(signed(claims))).claims().get("org.id"))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"Ed25519,EdDSA", "Ed25519,Ed25519", "Ed448,EdDSA"})
  void edwardsKeysVerifyTheirOwnTokens(String curve, String algorithm) throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(curve);
    KeyPair pair = generator.generateKeyPair();
    byte[] x509 = pair.getPublic().getEncoded();
    String jwks =
        "{\"keys\":[{\"kty\":\"OKP\",\"alg\":\"EdDSA\",\"kid\":\"ed\",\"crv\":\"%s\",\"x\":\"%s\"}]}"
            .formatted(curve, TestJwts.encode(Arrays.copyOfRange(x509, 12, x509.length)));
    try (TestIssuer issuer = new TestIssuer()) {
      issuer.answerWith(TestIssuer.text(200, jwks));
      try (IdentityExtractor published = extractorFor(new JwtSettings(issuer.jwks(), null, null))) {
        published.awaitFirstFetch();

        assertThat(
                identify(published, TestIssuer.token(algorithm, "EdDSA", pair, "ed", "ann")).user())
            .isEqualTo("ann");
        assertThat(
                identify(
                    published,
                    TestIssuer.token(algorithm, "EdDSA", generator.generateKeyPair(), "ed", "ann")))
            .isEqualTo(ANONYMOUS);
        assertThat(identify(published, TestIssuer.token(algorithm, "EdDSA", pair, "new", "ann")))
            .isEqualTo(ANONYMOUS);
        assertThat(countedCauses()).containsExactlyInAnyOrder("signature 1", "unknown_key 1");
      }
    }
  }

  @Test
  void anEllipticCurveKeyVerifiesItsOwnTokens() throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(256);
    KeyPair pair = generator.generateKeyPair();
    JWKSet jwks =
        new JWKSet(
            new ECKey.Builder(Curve.P_256, (ECPublicKey) pair.getPublic()).keyID("ec").build());
    String jdkName = "SHA256withECDSAinP1363Format";
    try (TestIssuer issuer = new TestIssuer()) {
      issuer.answerWith(TestIssuer.text(200, jwks.toString()));
      try (IdentityExtractor published = extractorFor(new JwtSettings(issuer.jwks(), null, null))) {
        published.awaitFirstFetch();

        assertThat(
                identify(published, TestIssuer.token("ES256", jdkName, pair, "ec", "ann")).user())
            .isEqualTo("ann");
        assertThat(
                identify(
                    published,
                    TestIssuer.token("ES256", jdkName, generator.generateKeyPair(), "ec", "ann")))
            .isEqualTo(ANONYMOUS);
      }
    }
  }

  @Test
  void aPublishedKeyThatCannotBeUsedDoesNotHideTheOthers() {
    String key = "{\"kty\":\"RSA\",\"kid\":\"first\",\"n\":\"AQAB\",\"e\":\"AQAB\"}";
    try (TestIssuer issuer = new TestIssuer()) {
      issuer.answerWith(
          TestIssuer.text(200, TestIssuer.keySet("first").replace("[", "[" + key + ",")));
      try (IdentityExtractor published = extractorFor(new JwtSettings(issuer.jwks(), null, null))) {
        published.awaitFirstFetch();

        assertThat(identify(published, TestIssuer.token("first", "ann")).user()).isEqualTo("ann");
      }
    }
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
    Map<String, String> headers = Map.of("x-user-id", "bob", "x-user-plan", "gold");
    var jwt = new JwtSettings(SECRET, null, null);
    var named =
        new IdentityExtractor(
            new IdentitySettings(jwt, "X-User-Id", "X-User-Plan"), clock, registry);
    String bearer = "bearer " + signed("{'id':'ann'}");

    assertThat(identity(extractor, headers::get)).isEqualTo(ANONYMOUS);
    assertThat(identity(named, headers::get)).isEqualTo(new Identity("bob", "gold"));
    assertThat(identity(named, name -> headers.getOrDefault(name, bearer)))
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
    return new IdentityExtractor(new IdentitySettings(jwt, null, null), clock, registry);
  }

  private static Identity identify(IdentityExtractor extractor, String token) {
    return identity(extractor, Map.of("authorization", "Bearer " + token)::get);
  }

  private static Identity identity(IdentityExtractor extractor, Function<String, String> headers) {
    Request request = extractor.identify(REQUEST, lines(headers));
    return new Identity(request.user(), request.plan());
  }

  private static RequestValues lines(Function<String, String> headers) {
    return name -> Stream.ofNullable(headers.apply(name)).toList();
  }

  private static RequestValues bearer(String token) {
    return lines(Map.of("authorization", "Bearer " + token)::get);
  }

  private List<String> countedCauses() {
    return registry.find("ratectl.rejected.tokens").counters().stream()
        .filter(counter -> counter.count() > 0)
        .map(counter -> counter.getId().getTag("cause") + " " + (int) counter.count())
        .toList();
  }
}
