package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration;
import org.springframework.boot.data.redis.autoconfigure.DataRedisConnectionDetails;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Finds addresses, and connects to none of them. */
class RedisSourceTest {
  private final AnnotationConfigApplicationContext context =
      new AnnotationConfigApplicationContext();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          host=cache                                          | redis://cache:6379
          port=6380                                           | redis://localhost:6380
          host=::1 database=7 ssl.enabled=true                | rediss://[::1]:6379/7
          host=cache username=ann password=p@ss/+#            | redis://ann:p%40ss%2F%2B%23@cache:6379
          url=rediss://p%40ss@cache/2 host=other password=no  | rediss://:p%40ss@cache:6379/2
          url=redis://ann:a+b@cache:1 ssl.enabled=true        | rediss://ann:a%2Bb@cache:1
          cluster.nodes=a:1,b:2 host=other database=3         | redis://a:1,b:2
          sentinel.nodes=a:1,b:2 sentinel.master=m database=3 | redis-sentinel://a:1,b:2/3#m
          host=cache ssl.bundle=unused ssl.enabled=false      | redis://cache:6379
          """)
  void theApplicationsPropertiesAreReadAsBootReadsThem(String properties, String uri) {
    set(properties);

    assertThat(find()).isEqualTo(new RedisSource(uri, "spring.data.redis.*"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          timeout=1s                       | No Redis is configured
          host= database=7                 | No Redis is configured
          url=redis://:hunter2^@cache      | url is not of the form
          url=http://:hunter2@cache        | url is not of the form
          cluster.nodes=cache              | HOST:PORT
          sentinel.nodes=a:1               | sentinel.master is not set
          masterreplica.nodes=a:1,b:2      | which is the primary
          host=cache ssl.bundle=java       | "java" is not a PEM bundle
          host=cache ssl.bundle=inline     | not a file on disk
          """)
  void whatCannotBeUsedIsRefusedWithTheReasonAndNoSecret(String properties, String reason) {
    set(properties);
    TestPropertyValues.of("spring.ssl.bundle.pem.inline.keystore.private-key=-----BEGIN hunter2")
        .applyTo(context);

    assertThatThrownBy(this::find)
        .hasMessageContainingAll(reason, "Set ratectl.redis")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  @Test
  void environmentVariablesCount() {
    context
        .getEnvironment()
        .getPropertySources()
        .addFirst(
            new SystemEnvironmentPropertySource(
                "test-systemEnvironment", Map.of("SPRING_DATA_REDIS_CLUSTER_NODES", "a:1,b:2")));

    assertThat(find().uri()).isEqualTo("redis://a:1,b:2");
  }

  @Test
  void bootsOwnBeanWithItsLocalhostDefaultIsNotAConfiguration() {
    context.register(DataRedisAutoConfiguration.class);

    try (context) {
      assertThatThrownBy(this::find).hasMessageContaining("No Redis is configured");
      assertThat(context.getBean(DataRedisConnectionDetails.class).getStandalone().getHost())
          .isEqualTo("localhost");
    }
  }

  @Test
  void aBeanWinsOverThePropertiesAndTheStartersOwnPropertyOverBoth() {
    set("host=other");
    context.registerBean(DataRedisConnectionDetails.class, StandaloneDetails::new);

    assertThat(find().uri()).isEqualTo("rediss://:secret@cache:1/2");

    TestPropertyValues.of("ratectl.redis=redis://limits").applyTo(context);

    assertThat(find()).isEqualTo(new RedisSource("redis://limits", "ratectl.redis"));
  }

  @Test
  void aBeanCanDescribeACluster() {
    context.registerBean(DataRedisConnectionDetails.class, ClusterDetails::new);

    assertThat(find().uri()).isEqualTo("redis://a:1,b:2");
  }

  private void set(String properties) {
    for (String property : properties.split(" ")) {
      TestPropertyValues.of("spring.data.redis." + property).applyTo(context);
    }
  }

  private RedisSource find() {
    if (!context.isActive()) {
      context.refresh();
    }
    return RedisSource.find(
        Binder.get(context.getEnvironment()).bindOrCreate("ratectl", RatectlProperties.class),
        context);
  }

  private static final class StandaloneDetails implements DataRedisConnectionDetails {
    @Override
    public String getPassword() {
      return "secret";
    }

    @Override
    public SslBundle getSslBundle() {
      return SslBundle.systemDefault();
    }

    @Override
    public Standalone getStandalone() {
      return Standalone.of("cache", 1, 2);
    }
  }

  private static final class ClusterDetails implements DataRedisConnectionDetails {
    @Override
    public Cluster getCluster() {
      return () -> List.of(new Node("a", 1), new Node("b", 2));
    }
  }
}
