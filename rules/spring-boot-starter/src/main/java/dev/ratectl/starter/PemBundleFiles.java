package dev.ratectl.starter;

import java.io.File;
import java.io.FileNotFoundException;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.util.ResourceUtils;

/** Finds the files of one of Boot's SSL bundles. The engine reads only PEM files on disk. */
final class PemBundleFiles {
  record Bundle(@Nullable Store truststore, @Nullable Store keystore) {}

  record Store(
      @Nullable String certificate,
      @Nullable String privateKey,
      @Nullable String privateKeyPassword) {}

  private PemBundleFiles() {}

  static void addTo(RedisUriBuilder uri, Binder binder, String name, String origin) {
    Bundle bundle =
        binder
            .bind("spring.ssl.bundle.pem", Bindable.mapOf(String.class, Bundle.class))
            .orElseGet(Map::of)
            .get(name);
    String subject = "the SSL bundle \"" + name + "\"";
    if (bundle == null) {
      throw RedisSource.unusable(origin, subject + " is not a PEM bundle");
    }
    try {
      if (bundle.truststore() != null) {
        uri.parameter("cacert", path(bundle.truststore().certificate()));
      }
      if (bundle.keystore() != null) {
        if (bundle.keystore().privateKeyPassword() != null) {
          throw RedisSource.unusable(origin, subject + " has an encrypted key");
        }
        uri.parameter("cert", path(bundle.keystore().certificate()));
        uri.parameter("key", path(bundle.keystore().privateKey()));
      }
    } catch (FileNotFoundException notOnDisk) {
      // Do not pass on the exception: a location can be the private key itself.
      throw RedisSource.unusable(origin, "a part of " + subject + " is not a file on disk");
    }
  }

  private static @Nullable String path(@Nullable String location) throws FileNotFoundException {
    if (location == null) {
      return null;
    }
    File file = ResourceUtils.getFile(location);
    if (!file.isFile()) {
      throw new FileNotFoundException();
    }
    return file.getAbsolutePath();
  }
}
