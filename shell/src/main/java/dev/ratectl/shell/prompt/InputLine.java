package dev.ratectl.shell.prompt;

import dev.ratectl.shell.framework.output.Prompter;
import dev.ratectl.shell.framework.output.TextOutput;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jline.keymap.BindingReader;
import org.jline.keymap.KeyMap;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.InfoCmp.Capability;
import org.springframework.shell.jline.tui.component.ConfirmationInput;
import org.springframework.shell.jline.tui.component.StringInput;
import org.springframework.shell.jline.tui.component.context.ComponentContext;
import org.springframework.shell.jline.tui.component.support.AbstractComponent;
import org.springframework.shell.jline.tui.component.support.AbstractTextComponent;
import org.springframework.shell.jline.tui.component.support.AbstractTextComponent.TextComponentContext;

/**
 * One question with a typed answer, on Spring Shell's {@link ConfirmationInput} or {@link
 * StringInput}. The component draws a single row, because it cannot redraw rows that have scrolled
 * away. A question that does not fit there is printed above it.
 */
final class InputLine {
  private static final int MIN_ANSWER_COLUMNS = 8;

  private final Terminal terminal;
  private final KeyReader keys;
  private final UnaryOperator<String> echo;
  private final String label;
  private int cursorColumn;
  private boolean submitted;

  private InputLine(Terminal terminal, String question, String hint, UnaryOperator<String> echo) {
    this.terminal = terminal;
    this.keys = new KeyReader(terminal, false);
    this.echo = echo;
    String whole = (question + " " + hint).strip() + " ";
    if (new AttributedString(whole).columnLength() + MIN_ANSWER_COLUMNS < terminal.getWidth()) {
      label = whole;
    } else {
      new TextOutput(terminal.writer(), false, terminal::getWidth)
          .limitWidth(terminal.getWidth())
          .paragraph(question)
          .finish();
      label = (hint.isEmpty() ? ">" : hint) + " ";
    }
  }

  static boolean confirm(Terminal terminal, String question) {
    InputLine line = new InputLine(terminal, question, Prompter.YES_OR_NO, answer -> answer);
    ConfirmationInput input =
        new ConfirmationInput(terminal, question, false) {
          @Override
          protected boolean read(
              BindingReader unused, KeyMap<String> keyMap, ConfirmationInputContext context) {
            return line.readKey(context, () -> super.read(line.keys, keyMap, context));
          }
        };
    // The component's own result would also take "1" for yes, which may be meant for a list.
    return line.run(input).filter(Prompter::isYes).isPresent();
  }

  static Optional<String> ask(Terminal terminal, String question, UnaryOperator<String> echo) {
    InputLine line = new InputLine(terminal, question, "", echo);
    return line.run(
        new StringInput(terminal, question, "") {
          @Override
          protected boolean read(
              BindingReader unused, KeyMap<String> keyMap, StringInputContext context) {
            return line.readKey(context, () -> super.read(line.keys, keyMap, context));
          }
        });
  }

  private <T, C extends TextComponentContext<T, C>> Optional<String> run(
      AbstractTextComponent<T, C> component) {
    component.setRenderer(context -> List.of(render(typed(context))));
    component.setPrintResults(false);
    String answer = typed(component.run(ComponentContext.empty()));
    terminal.writer().println(label + (submitted ? echo.apply(answer) : ""));
    return submitted ? Optional.of(answer) : Optional.empty();
  }

  /** Returns true when the component has ended. */
  private boolean readKey(TextComponentContext<?, ?> context, BooleanSupplier component) {
    String operation = awaitKeyWithCursor();
    // StringInput does not delete the only character of its input.
    boolean deletesLast =
        operation.equals(AbstractComponent.OPERATION_BACKSPACE) && typed(context).length() == 1;
    if (deletesLast || operation.equals(KeyReader.OPERATION_CLEAR)) {
      context.setInput(null);
    }
    submitted = operation.equals(AbstractComponent.OPERATION_EXIT);
    return component.getAsBoolean();
  }

  /** A component hides the cursor, and expects to find it at the start of the row. */
  private String awaitKeyWithCursor() {
    for (int column = 0; column < cursorColumn; column++) {
      terminal.puts(Capability.cursor_right);
    }
    terminal.puts(Capability.cursor_normal);
    terminal.flush();
    String operation = keys.next();
    terminal.puts(Capability.carriage_return);
    return operation;
  }

  /** Shows the end of an answer that is too long for the row. */
  private AttributedString render(String typed) {
    AttributedString answer = new AttributedString(echo.apply(typed));
    int length = answer.columnLength();
    int room = Math.max(2, terminal.getWidth() - new AttributedString(label).columnLength() - 1);
    AttributedString row =
        new AttributedString(
            label
                + (length > room
                    ? "…" + answer.columnSubSequence(length - room + 1, length)
                    : answer));
    cursorColumn = row.columnLength();
    return row;
  }

  private static String typed(TextComponentContext<?, ?> context) {
    return Objects.requireNonNullElse(context.getInput(), "");
  }
}
