package dev.ratectl.rules.saved;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class StateLocationTest {
  private static final String MONGO = "mongodb://m/db";

  @Test
  void credentialsTlsAndTheOrderOfHostsDoNotMatter() {
    assertThat(
            locate(
                "shop",
                "rediss-sentinel://u:secret@b:1,a:1?sentinelPassword=secret#main",
                "mongodb://u:secret@n,m/db?tls=true"))
        .isEqualTo(locate("shop", "redis-sentinel://a:1,b:1#main", "mongodb://m,n/db"))
        .asString()
        .doesNotContain("secret");
  }

  @Test
  void whateverSelectsOtherDataSelectsAnotherFile() {
    assertThat(
            Stream.of(
                locate("shop", "redis://a", MONGO),
                locate("blog", "redis://a", MONGO),
                locate("shop", "redis://b", MONGO),
                locate("shop", "redis://a/1", MONGO),
                locate("shop", "redis://a?database=2", MONGO),
                locate("shop", "redis-sentinel://a#one", MONGO),
                locate("shop", "redis-sentinel://a#two", MONGO),
                locate("shop", "redis://a", "mongodb://m/other")))
        .map(StateLocation::file)
        .doesNotHaveDuplicates();
  }

  private static StateLocation locate(String namespace, String redis, String mongo) {
    try (Web2Plane plane = Web2Plane.open(PlaneSettings.of(redis, mongo))) {
      return StateLocation.of(
          Path.of("state"), namespace, plane.redisAddress(), redis, plane.mongoAddress());
    }
  }
}
