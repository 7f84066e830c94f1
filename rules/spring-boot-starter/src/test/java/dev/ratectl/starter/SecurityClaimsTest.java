package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.MalformedURLException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.core.DefaultOAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2AuthenticatedPrincipal;
import org.springframework.security.oauth2.core.oidc.OidcIdToken;
import org.springframework.security.oauth2.core.oidc.user.DefaultOidcUser;
import org.springframework.security.oauth2.server.resource.authentication.BearerTokenAuthentication;
import org.springframework.security.oauth2.server.resource.introspection.OAuth2IntrospectionAuthenticatedPrincipal;

class SecurityClaimsTest {
  private static final Map<String, Object> CLAIMS = Map.of("sub", "ann", "org_id", "acme");

  /** An introspector that maps authorities usually returns the second kind of principal. */
  @Test
  void anOpaqueTokenHasTheClaimsThatItsIntrospectionGave() {
    var token = new OAuth2AccessToken(OAuth2AccessToken.TokenType.BEARER, "opaque", null, null);

    assertThat(
            List.<OAuth2AuthenticatedPrincipal>of(
                new OAuth2IntrospectionAuthenticatedPrincipal(CLAIMS, List.of()),
                new DefaultOAuth2AuthenticatedPrincipal(CLAIMS, List.of())))
        .map(principal -> new BearerTokenAuthentication(principal, token, List.of()))
        .map(login -> SecurityClaims.of(login).get("org_id"))
        .containsOnly(List.of("acme"));
  }

  /** Spring Security turns the issuer of an ID token into a URL. */
  @Test
  void anOpenIdConnectLoginHasTheClaimsOfItsIdToken() throws MalformedURLException {
    OidcIdToken token =
        OidcIdToken.withTokenValue("id")
            .claims(claims -> claims.putAll(CLAIMS))
            .claim("iss", URI.create("https://idp.example/acme").toURL())
            .build();
    Authentication login =
        UsernamePasswordAuthenticationToken.authenticated(
            new DefaultOidcUser(List.of(), token), "", List.of());

    assertThat(List.of("org_id", "iss"))
        .flatMap(SecurityClaims.of(login)::get)
        .containsExactly("acme", "https://idp.example/acme");
  }

  @Test
  void aPrincipalThatIsNotAuthenticatedHasNoClaims() {
    Authentication attempt =
        UsernamePasswordAuthenticationToken.unauthenticated(
            new OAuth2IntrospectionAuthenticatedPrincipal(CLAIMS, List.of()), "");

    assertThat(SecurityClaims.of(attempt).get("org_id")).isEmpty();
  }
}
