package dev.ratectl.shell.prompt;

import dev.ratectl.shell.framework.dispatch.CommandDispatcher;
import dev.ratectl.shell.framework.output.SessionStreams;
import dev.ratectl.shell.framework.parsing.CommandCatalog;
import dev.ratectl.shell.framework.parsing.CommandCompleter;
import dev.ratectl.shell.framework.settings.RatectlHome;
import dev.ratectl.shell.framework.spec.ShellSession;
import java.io.IOException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.springframework.boot.ApplicationRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.shell.core.command.Clear;
import org.springframework.shell.core.command.CommandRegistry;
import org.springframework.shell.jline.command.History;

/** The prompt's beans. Auto-configuration is off, because the class path also has a web server. */
@Configuration(proxyBeanMethods = false)
class PromptConfiguration {
  @Bean
  Terminal terminal() throws IOException {
    // JNA is here only for the Ledger, and is slow to load.
    return TerminalBuilder.builder().system(true).jna(false).dumb(true).build();
  }

  /**
   * The process's session, changed to use JLine's terminal for its width and for confirmation
   * prompts. Commands get no standard input, because Ctrl-C could not stop one that reads it.
   */
  @Bean
  @Primary
  ShellSession session(ShellSession outerSession, Terminal terminal) {
    SessionStreams outer = outerSession.streams();
    SessionStreams streams =
        new SessionStreams(
            null,
            outer.out(),
            outer.err(),
            true,
            true,
            () -> terminal.getWidth() > 0 ? terminal.getWidth() : 80,
            () -> TerminalPrompter.on(terminal));
    return outerSession.with(outerSession.variables(), streams);
  }

  @Bean
  LineReader lineReader(Terminal terminal, CommandCatalog catalog, ShellSession session) {
    RatectlHome home = new RatectlHome(session.variables());
    return LineReaderBuilder.builder()
        .terminal(terminal)
        .appName("ratectl")
        .completer(new TabCompleter(new CommandCompleter(catalog, home)))
        .history(new MaskedHistory())
        .variable(LineReader.HISTORY_FILE, MaskedHistory.file(home).orElse(null))
        .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
        .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false)
        .option(LineReader.Option.INSERT_TAB, false)
        .build();
  }

  @Bean
  CommandRegistry commandRegistry(
      CommandCatalog catalog, ShellSession session, LineReader lineReader) {
    CommandRegistry registry = new CommandRegistry();
    catalog
        .commands()
        .forEach(
            each -> registry.registerCommand(new SpringShellCommandAdapter(each.spec(), session)));
    registry.registerCommand(new Clear());
    registry.registerCommand(new History(lineReader.getHistory()));
    return registry;
  }

  @Bean
  StatusPromptProvider promptProvider(ShellSession session, LineReader lineReader) {
    return new StatusPromptProvider(session, lineReader);
  }

  @Bean
  PromptRunner shellRunner(
      CommandCatalog catalog,
      ShellSession session,
      LineReader lineReader,
      CommandRegistry registry,
      StatusPromptProvider prompt) {
    return new PromptRunner(new CommandDispatcher(catalog), session, lineReader, registry, prompt);
  }

  @Bean
  ApplicationRunner springShellApplicationRunner(PromptRunner shellRunner) {
    return arguments -> shellRunner.run(new String[0]);
  }
}
