package dev.ratectl.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.ratectl.gateway.identity.JwtSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** An identity provider that signs tokens, and whose JWKS URL answers as a test tells it to. */
public final class TestIssuer implements AutoCloseable {
  private static final KeyPair PAIR = generatePair();

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final AtomicInteger fetches = new AtomicInteger();
  private volatile HttpHandler handler = keys("first");

  public TestIssuer() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          HttpHandler current = handler;
          fetches.incrementAndGet();
          current.handle(exchange);
        });
    server.start();
  }

  public static HttpHandler keys(String keyId) {
    return text(200, keySet(keyId));
  }

  public static String keySet(String keyId) {
    RSAKey key = new RSAKey.Builder((RSAPublicKey) PAIR.getPublic()).keyID(keyId).build();
    return new JWKSet(key).toString();
  }

  public static HttpHandler text(int status, String body) {
    return exchange -> {
      exchange.sendResponseHeaders(status, body.length());
      exchange.getResponseBody().write(body.getBytes(UTF_8));
      exchange.close();
    };
  }

  public static byte[] publicKey() {
    return PAIR.getPublic().getEncoded();
  }

  public static String token(String keyId, String user) {
    return token("RS256", "SHA256withRSA", PAIR, keyId, user);
  }

  public static String token(
      String algorithm, String jdkAlgorithm, KeyPair pair, String keyId, String user) {
    String content =
        TestJwts.encode(
                ("{\"alg\":\"" + algorithm + "\",\"kid\":\"" + keyId + "\"}").getBytes(UTF_8))
            + "."
            + TestJwts.encode(("{\"sub\":\"" + user + "\"}").getBytes(UTF_8));
    try {
      Signature signature = Signature.getInstance(jdkAlgorithm);
      signature.initSign(pair.getPrivate());
      signature.update(content.getBytes(UTF_8));
      return content + "." + TestJwts.encode(signature.sign());
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  public void answerWith(HttpHandler handler) {
    this.handler = handler;
  }

  public JwtSettings.Jwks jwks() {
    return new JwtSettings.Jwks(
        URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/keys?key=hush"));
  }

  public int fetches() {
    return fetches.get();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private static KeyPair generatePair() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
      generator.initialize(2048);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }
}
