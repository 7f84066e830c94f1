package dev.ratectl.shell.prompt;

import dev.ratectl.shell.command.Session;
import org.jline.reader.LineReader;
import org.jline.utils.AttributedString;
import org.springframework.shell.jline.PromptProvider;

/** The prompt's text. */
final class StatePrompt implements PromptProvider {
  StatePrompt(Session session, LineReader reader) {}

  @Override
  public AttributedString getPrompt() {
    return new AttributedString("ratectl> ");
  }

  void refresh() {}
}
