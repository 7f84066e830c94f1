package shop;

import com.mongodb.ConnectionString;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.data.redis.RedisConnectionDetails;
import org.springframework.boot.autoconfigure.mongo.MongoClientSettingsBuilderCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.data.mongodb.core.MongoTemplate;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

@SpringBootApplication
public class Shop {
  public static void main(String[] arguments) {
    SpringApplication.run(Shop.class, arguments);
  }

  /** Sends any client that Boot creates to the test's own server, in place of localhost's. */
  @Bean
  MongoClientSettingsBuilderCustomizer standInForLocalhost(@Value("${shop.mongo}") String uri) {
    return settings -> settings.applyConnectionString(new ConnectionString(uri));
  }

  @Bean
  RouterFunction<ServerResponse> orders(ObjectProvider<MongoTemplate> mongo) {
    return RouterFunctions.route()
        .GET("/orders", any -> ServerResponse.ok().body(mongo.getObject().estimatedCount("orders")))
        .build();
  }

  @Bean
  @ConditionalOnProperty("shop.redis-port")
  RedisConnectionDetails redis(@Value("${shop.redis-port}") int port) {
    return new RedisConnectionDetails() {
      @Override
      public Standalone getStandalone() {
        return Standalone.of("127.0.0.1", port);
      }
    };
  }
}
