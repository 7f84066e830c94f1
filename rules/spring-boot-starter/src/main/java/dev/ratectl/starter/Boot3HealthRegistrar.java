package dev.ratectl.starter;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/**
 * Registers the health indicator on Boot 3. It uses reflection, because Boot 4 moved the health
 * types, and a module cannot be compiled against both versions.
 */
final class Boot3HealthRegistrar implements ImportBeanDefinitionRegistrar {
  private static final String INDICATOR = "org.springframework.boot.actuate.health.HealthIndicator";

  private final Environment environment;
  private final BeanFactory beans;
  private final ClassLoader loader;

  Boot3HealthRegistrar(Environment environment, BeanFactory beans, ClassLoader loader) {
    this.environment = environment;
    this.beans = beans;
    this.loader = loader;
  }

  @Override
  public void registerBeanDefinitions(
      AnnotationMetadata importer, BeanDefinitionRegistry registry) {
    if (ClassUtils.isPresent(INDICATOR, loader)
        && isEnabled()
        && !registry.containsBeanDefinition(HealthDetails.INDICATOR_BEAN)) {
      Class<?> type = ClassUtils.resolveClassName(INDICATOR, loader);
      RootBeanDefinition definition = new RootBeanDefinition(type);
      definition.setInstanceSupplier(() -> indicator(type, beans.getBean(HealthDetails.class)));
      registry.registerBeanDefinition(HealthDetails.INDICATOR_BEAN, definition);
    }
  }

  private boolean isEnabled() {
    boolean byDefault =
        environment.getProperty("management.health.defaults.enabled", Boolean.class, true);
    return environment.getProperty("management.health.ratectl.enabled", Boolean.class, byDefault);
  }

  private Object indicator(Class<?> type, HealthDetails details) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.isDefault()) {
            return InvocationHandler.invokeDefault(proxy, method, arguments);
          }
          return switch (method.getName()) {
            case "health" -> up(method.getReturnType(), details.current());
            case "equals" -> proxy == arguments[0];
            default -> method.invoke(details, arguments);
          };
        };
    return Proxy.newProxyInstance(loader, new Class<?>[] {type}, handler);
  }

  /** Returns {@code Health.up().withDetails(details).build()}. */
  private static @Nullable Object up(Class<?> health, Map<String, Object> details)
      throws ReflectiveOperationException {
    Object builder = health.getMethod("up").invoke(null);
    builder.getClass().getMethod("withDetails", Map.class).invoke(builder, details);
    return builder.getClass().getMethod("build").invoke(builder);
  }
}
