package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.enforce.Enforcer;
import java.io.File;
import java.lang.reflect.RecordComponent;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.core.env.MapPropertySource;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class RatectlAutoConfigurationTest {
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
  void everyPropertyIsDescribedForEditors() {
    File metadata = new File("target/classes/META-INF/spring-configuration-metadata.json");
    JsonNode properties = JsonMapper.shared().readTree(metadata).get("properties");
    RecordComponent[] declared = RatectlProperties.class.getRecordComponents();

    assertThat(properties)
        .hasSameSizeAs(declared)
        .allSatisfy(property -> assertThat(property.path("description").asString()).isNotBlank());
  }

  @Test
  void itBringsNeitherTheShellNorTheGatewayNorSolana() {
    assertThat(System.getProperty("java.class.path").split(File.pathSeparator))
        .extracting(entry -> new File(entry).getName())
        .anyMatch(name -> name.startsWith("lettuce-core"))
        .noneMatch(name -> name.matches("(spring-shell|jline|solanaj|nimbus|jte).*"));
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
