package dev.ratectl.gateway.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.http.ClientErrorException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;

/**
 * The static files that pages load. The list is fixed, so a path from a request never reaches the
 * class loader.
 */
final class StaticAssets {
  private static final String HTMX = "/META-INF/resources/webjars/htmx.org/2.0.8/dist/htmx.min.js";

  private static final Map<String, AdminResponse> FILES =
      Map.of(
          "base.css", load("base.css", "text/css"),
          "pages.css", load("pages.css", "text/css"),
          "icon.svg", load("icon.svg", "image/svg+xml"),
          "dashboard.js", load("dashboard.js", "text/javascript"),
          "htmx.js", load(HTMX, "text/javascript"));

  private StaticAssets() {}

  static AdminResponse get(String name) {
    AdminResponse file = FILES.get(name);
    if (file == null) {
      throw new ClientErrorException(404, "There is no such file.");
    }
    return file;
  }

  private static AdminResponse load(String resource, String type) {
    try (InputStream in =
        Objects.requireNonNull(StaticAssets.class.getResourceAsStream(resource), resource)) {
      return AdminResponse.of(200, type, new String(in.readAllBytes(), UTF_8))
          .withHeader("Cache-Control", "private, max-age=300");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
