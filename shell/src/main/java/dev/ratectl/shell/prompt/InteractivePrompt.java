package dev.ratectl.shell.prompt;

import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.spec.ExitCode;
import dev.ratectl.shell.framework.spec.ShellSession;
import java.util.Map;
import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;

/** Opens the prompt, and returns when the operator leaves it. */
public final class InteractivePrompt {
  private InteractivePrompt() {}

  public static ExitCode open(CommandCatalog catalog, ShellSession session) {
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
