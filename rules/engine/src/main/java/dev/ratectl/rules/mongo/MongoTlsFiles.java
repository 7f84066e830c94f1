package dev.ratectl.rules.mongo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.rules.RulesException;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.File;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;

/** The PEM files that a MongoDB URI names. The Java driver itself reads only key stores. */
final class MongoTlsFiles {
  private static final String CA = "tlsCAFile";
  private static final String KEY = "tlsCertificateKeyFile";
  private static final String PASSWORD = "tlsCertificateKeyFilePassword";

  private final Map<String, String> values = new HashMap<>();

  /** Keeps a {@code NAME=VALUE} option if it is about these files, and returns whether it is. */
  boolean take(String option) {
    String[] pair = option.split("=", 2);
    for (String name : List.of(CA, KEY, PASSWORD)) {
      if (pair.length == 2 && name.equalsIgnoreCase(pair[0])) {
        values.put(name, decode(pair[1]));
        return true;
      }
    }
    return false;
  }

  boolean areGiven() {
    return values.containsKey(CA) || values.containsKey(KEY);
  }

  SSLContext load() {
    SslContextBuilder context = SslContextBuilder.forClient().sslProvider(SslProvider.JDK);
    file(CA).ifPresent(file -> trust(context, file));
    file(KEY).ifPresent(file -> identify(context, file));
    try {
      return ((JdkSslContext) context.build()).context();
    } catch (SSLException e) {
      throw RulesException.badInput(
          "The MongoDB URI's TLS files cannot be used: " + e.getMessage() + ".");
    }
  }

  private static void trust(SslContextBuilder context, File file) {
    try {
      context.trustManager(file);
    } catch (IllegalArgumentException e) {
      throw unusable(CA, file, "holds no certificate. Give the path of a PEM file.");
    }
  }

  private void identify(SslContextBuilder context, File file) {
    try {
      context.keyManager(file, file, values.get(PASSWORD));
    } catch (IllegalArgumentException e) {
      throw unusable(
          KEY,
          file,
          "must hold a certificate and its PKCS #8 key. If the key is encrypted, check "
              + PASSWORD
              + ". If it starts with BEGIN RSA or BEGIN EC, convert it with `openssl pkcs8 -topk8"
              + " -nocrypt`.");
    }
  }

  private Optional<File> file(String option) {
    Optional<File> file = Optional.ofNullable(values.get(option)).map(File::new);
    if (file.isPresent() && !(file.get().isFile() && file.get().canRead())) {
      throw unusable(option, file.get(), "cannot be read. Give the path of a PEM file.");
    }
    return file;
  }

  private static String decode(String value) {
    try {
      return URLDecoder.decode(value.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw MongoUriSyntax.malformed();
    }
  }

  private static RulesException unusable(String option, File file, String problem) {
    return RulesException.badInput("The MongoDB URI's " + option + ", " + file + ", " + problem);
  }
}
