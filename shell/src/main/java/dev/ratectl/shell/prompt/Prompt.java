package dev.ratectl.shell.prompt;

import dev.ratectl.shell.cli.Catalog;
import dev.ratectl.shell.command.ExitCode;
import dev.ratectl.shell.command.Session;
import java.util.Map;
import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;

/** Opens the prompt, and returns when the operator leaves it. */
public final class Prompt {
  private Prompt() {}

  public static ExitCode open(Catalog catalog, Session session) {
    SpringApplication application = new SpringApplication(PromptConfiguration.class);
    application.setWebApplicationType(WebApplicationType.NONE);
    application.setBannerMode(Banner.Mode.OFF);
    application.setLogStartupInfo(false);
    application.setAddCommandLineProperties(false);
    application.setRegisterShutdownHook(false);
    // Operators may run ratectl inside their own Spring projects, whose properties it must not
    // load.
    application.setDefaultProperties(Map.of("spring.config.location", ""));
    application.addInitializers(
        context -> {
          context.getBeanFactory().registerSingleton("catalog", catalog);
          context.getBeanFactory().registerSingleton("outerSession", session);
        });
    try (ConfigurableApplicationContext context = application.run()) {
      return ExitCode.DONE;
    }
  }
}
