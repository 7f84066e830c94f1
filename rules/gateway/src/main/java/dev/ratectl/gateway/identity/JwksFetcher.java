package dev.ratectl.gateway.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.jwk.JWKSet;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.Durations;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.text.ParseException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;

/**
 * Downloads a JWKS. Nimbus's own retriever times each read, so a server that trickles its answer
 * would hold up every later refresh.
 */
final class JwksFetcher {
  private static final int MAX_BYTES = 256 * 1024;

  private final URI url;
  private final Duration timeout;
  private final HttpClient client;

  JwksFetcher(URI url, Duration timeout) {
    String scheme = url.getScheme();
    if (url.getHost() == null || !("https".equals(scheme) || "http".equals(scheme))) {
      throw RulesException.badInput(
          "the JWKS URL is not an HTTP or HTTPS URL. Write it as https://HOST/PATH.");
    }
    this.url = url;
    this.timeout = timeout;
    client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build();
  }

  /** The message of a failure never repeats the URL, which may contain a secret. */
  JWKSet fetch() throws IOException, InterruptedException {
    JWKSet keys;
    try {
      keys = JWKSet.parse(download()).toPublicJWKSet();
    } catch (ParseException | RuntimeException e) {
      throw new IOException("the answer is not a JWKS", e);
    }
    if (keys.isEmpty()) {
      throw new IOException("the answer has no public keys");
    }
    return keys;
  }

  private String download() throws IOException, InterruptedException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    CompletableFuture<Void> tooLarge = new CompletableFuture<>();
    CompletableFuture<HttpResponse<Void>> response =
        client.sendAsync(
            HttpRequest.newBuilder(url).build(),
            HttpResponse.BodyHandlers.ofByteArrayConsumer(
                piece -> {
                  piece.ifPresent(body::writeBytes);
                  if (body.size() > MAX_BYTES) {
                    tooLarge.complete(null);
                  }
                }));
    try {
      CompletableFuture.anyOf(response, tooLarge).get(timeout.toNanos(), TimeUnit.NANOSECONDS);
      if (tooLarge.isDone()) {
        throw new IOException("the answer is larger than " + MAX_BYTES / 1024 + " KiB");
      }
      int status = response.get().statusCode();
      if (status / 100 != 2) {
        throw new IOException("the answer is HTTP " + status);
      }
      return body.toString(UTF_8);
    } catch (TimeoutException e) {
      throw new IOException("no complete answer came within " + Durations.format(timeout), e);
    } catch (ExecutionException e) {
      throw new IOException(describe(e), e);
    } finally {
      response.cancel(true);
    }
  }

  private static String describe(ExecutionException failure) {
    if (failure.getCause() instanceof SSLException tls) {
      return "TLS failed: " + tls.getMessage();
    }
    return failure.getCause() instanceof ConnectException
        ? "the host is unknown or unreachable"
        : "the connection failed";
  }
}
