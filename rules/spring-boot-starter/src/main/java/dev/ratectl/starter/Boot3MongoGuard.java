package dev.ratectl.starter;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.core.type.MethodMetadata;

/**
 * Keeps Boot 3 from connecting to a MongoDB that nobody has configured. Boot 3 takes the driver,
 * which the engine brings, as a request for a client to {@code localhost}, and reports the
 * application as down when nothing answers there. Boot 4 waits for a module of its own.
 *
 * <p>The beans are made lazy and not removed, so an application that does use that default still
 * gets them.
 */
final class Boot3MongoGuard implements BeanFactoryPostProcessor {
  private static final String CLIENT_PACKAGE = "org.springframework.boot.autoconfigure.mongo.";
  private static final String DATA_PACKAGE = "org.springframework.boot.autoconfigure.data.mongo.";
  private static final String HEALTH_CONFIGURATION =
      "org.springframework.boot.actuate.autoconfigure.data.mongo.MongoHealthContributor";

  /** An application that defines one of these itself has configured MongoDB. */
  private static final List<String> ADDRESS_BEANS =
      List.of("mongo", "mongoClientSettings", "mongoConnectionDetails");

  private final Environment environment;

  Boot3MongoGuard(Environment environment) {
    this.environment = environment;
  }

  @Override
  public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
    List<String> clientBeans = declaredIn(CLIENT_PACKAGE, beans);
    if (hasMongoProperties() || !clientBeans.containsAll(ADDRESS_BEANS)) {
      return;
    }
    Stream.concat(clientBeans.stream(), declaredIn(DATA_PACKAGE, beans).stream())
        .forEach(name -> beans.getBeanDefinition(name).setLazyInit(true));
    declaredIn(HEALTH_CONFIGURATION, beans)
        .forEach(((BeanDefinitionRegistry) beans)::removeBeanDefinition);
  }

  private boolean hasMongoProperties() {
    Binder binder = Binder.get(environment);
    return binder.bind("spring.data.mongodb", Bindable.mapOf(String.class, Object.class)).isBound()
        || binder.bind("management.health.mongo.enabled", Boolean.class).orElse(false);
  }

  private static List<String> declaredIn(String prefix, ConfigurableListableBeanFactory beans) {
    return Stream.of(beans.getBeanDefinitionNames())
        .filter(
            name -> {
              MethodMetadata method =
                  beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition definition
                      ? definition.getFactoryMethodMetadata()
                      : null;
              return method != null && method.getDeclaringClassName().startsWith(prefix);
            })
        .toList();
  }
}
