package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.plane.PlaneSettings;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.SharedServers;
import java.io.File;
import java.lang.reflect.RecordComponent;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.env.MapPropertySource;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class RatectlAutoConfigurationTest {
  private static final AutoConfigurations STARTER =
      AutoConfigurations.of(RatectlAutoConfiguration.class);
  private static final ReactiveWebApplicationContextRunner WEBFLUX =
      new ReactiveWebApplicationContextRunner().withConfiguration(STARTER);

  @Test
  void withoutARedisTheApplicationDoesNotStartAndIsToldWhy() {
    assertThatThrownBy(() -> start(Map.of()))
        .rootCause()
        .hasMessageContainingAll("ratectl.redis", "ratectl.enabled=false");
  }

  @Test
  void itCanBeSwitchedOff() {
    try (var context = start(Map.of("ratectl.enabled", "false"))) {
      assertThat(context.getBeansOfType(Enforcer.class)).isEmpty();
    }
  }

  @Test
  void aWebFluxApplicationNeedsARedisTooUnlessItIsSwitchedOff() {
    WEBFLUX.run(
        context ->
            assertThat(context).getFailure().rootCause().hasMessageContaining("ratectl.redis"));
    WEBFLUX
        .withPropertyValues("ratectl.enabled=false")
        .run(context -> assertThat(context).hasNotFailed());
  }

  @Test
  @ExtendWith(OutputCaptureExtension.class)
  void aWebFluxApplicationWithItsOwnEnforcerGetsAWarningAndNoFilter(CapturedOutput log) {
    try (Web2Plane plane = Web2Plane.open(PlaneSettings.of(SharedServers.redisUri(), null))) {
      WEBFLUX
          .withBean(Enforcer.class, plane::startEnforcer)
          .run(
              context ->
                  assertThat(context)
                      .hasSingleBean(Enforcer.class)
                      .doesNotHaveBean(RateLimitWebFilter.class));
    }

    assertThat(log).contains("adds no filter");
  }

  @Test
  void anApplicationWithNoWebServerStartsWithoutARedis() {
    new ApplicationContextRunner()
        .withConfiguration(STARTER)
        .run(context -> assertThat(context).doesNotHaveBean(Enforcer.class));
  }

  @Test
  void anApplicationWithNoMeterRegistryStartsAndCanSwitchOffTheHealthIndicator() {
    new WebApplicationContextRunner()
        .withConfiguration(STARTER)
        .withPropertyValues(
            "ratectl.redis=" + SharedServers.redisUri(), "management.health.ratectl.enabled=false")
        .run(
            context ->
                assertThat(context)
                    .hasSingleBean(Enforcer.class)
                    .doesNotHaveBean(HealthIndicator.class));
  }

  @Test
  void everyPropertyIsDescribedForEditors() {
    File metadata = new File("target/classes/META-INF/spring-configuration-metadata.json");
    JsonNode properties = JsonMapper.shared().readTree(metadata).get("properties");
    RecordComponent[] declared = RatectlProperties.class.getRecordComponents();

    assertThat(properties)
        .hasSameSizeAs(declared)
        .allSatisfy(property -> assertThat(property.path("description").asString()).isNotBlank());
  }

  /** The tests need Nimbus, so {@link ApplicationsSystemTest} checks that users do not get it. */
  @Test
  void itBringsNeitherTheShellNorTheGatewayNorSolana() {
    assertThat(System.getProperty("java.class.path").split(File.pathSeparator))
        .extracting(entry -> new File(entry).getName())
        .anyMatch(name -> name.startsWith("lettuce-core"))
        .noneMatch(name -> name.matches("(spring-shell|jline|solanaj|jte).*"));
  }

  private static AnnotationConfigWebApplicationContext start(Map<String, Object> properties) {
    var context = new AnnotationConfigWebApplicationContext();
    context
        .getEnvironment()
        .getPropertySources()
        .addFirst(new MapPropertySource("test", properties));
    context.register(RatectlAutoConfiguration.class);
    context.refresh();
    return context;
  }
}
