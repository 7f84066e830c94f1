package dev.ratectl.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.gateway.admin.AdminResponse;
import gg.jte.ContentType;
import gg.jte.TemplateEngine;
import gg.jte.output.StringOutput;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;

/**
 * Renders pages. jte compiles the templates at build time, and escapes each value for its HTML
 * context.
 */
final class PageRenderer {
  private static final String BASE_POLICY =
      "default-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; ";
  private static final String PAGE_POLICY =
      BASE_POLICY + "script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'";

  // Static assets require authentication too, so the sign-in page embeds its style sheet.
  private static final String SIGN_IN_STYLE =
      StaticAssets.get("base.css").body().replace("\r\n", "\n");
  private static final String SIGN_IN_POLICY =
      BASE_POLICY + "img-src data:; style-src 'sha256-" + sha256(SIGN_IN_STYLE) + "'";

  private static final TemplateEngine ENGINE =
      TemplateEngine.createPrecompiled(
          null,
          ContentType.Html,
          PageRenderer.class.getClassLoader(),
          PageRenderer.class.getPackageName());

  private PageRenderer() {}

  static AdminResponse renderPage(
      int status, String template, DashboardRequest request, Object page) {
    return render(status, template, Map.of("request", request, "page", page))
        .withHeader(AdminResponse.CSP_HEADER, PAGE_POLICY);
  }

  static AdminResponse renderSignIn(int status, String error) {
    String style = "<style>" + SIGN_IN_STYLE + "</style>";
    return render(status, "signIn", Map.of("style", style, "error", error))
        .withHeader(AdminResponse.CSP_HEADER, SIGN_IN_POLICY);
  }

  private static AdminResponse render(int status, String template, Map<String, Object> values) {
    StringOutput html = new StringOutput();
    ENGINE.render(template + ".jte", values, html);
    return AdminResponse.of(status, "text/html", html.toString());
  }

  private static String sha256(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return Base64.getEncoder().encodeToString(digest);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
