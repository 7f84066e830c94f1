package dev.ratectl.shell.prompt;

import dev.ratectl.shell.framework.output.OperatorPrompter;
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
 * StringInput}. The component edits the answer, and draws nothing. It would repeat the question,
 * which a script that waits for questions, as expect does, would then answer twice.
 */
final class InputLine {
  private static final int MIN_ANSWER_COLUMNS = 8;

  private final Terminal terminal;
  private final KeyReader keys;
  private final UnaryOperator<String> echo;
  private final String label;

  /** The columns that are left for the answer, or 0 until the question is shown. */
  private int room;

  private AttributedString shown = AttributedString.EMPTY;
  private boolean submitted;

  private InputLine(Terminal terminal, String label, UnaryOperator<String> echo) {
    this.terminal = terminal;
    this.keys = new KeyReader(terminal, false);
    this.echo = echo;
    this.label = label + " ";
  }

  static boolean confirm(Terminal terminal, String question) {
    InputLine line =
        new InputLine(terminal, question + " " + OperatorPrompter.YES_OR_NO, answer -> answer);
    ConfirmationInput input =
        new ConfirmationInput(terminal, question, false) {
          @Override
          protected boolean read(
              BindingReader unused, KeyMap<String> keyMap, ConfirmationInputContext context) {
            return line.readKey(context, () -> super.read(line.keys, keyMap, context));
          }
        };
    // The component's own result would also take "1" for yes, which may be meant for a list.
    return line.run(input).filter(OperatorPrompter::isYes).isPresent();
  }

  static Optional<String> ask(Terminal terminal, String question, UnaryOperator<String> echo) {
    InputLine line = new InputLine(terminal, question, echo);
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
    component.setRenderer(context -> List.of());
    component.setPrintResults(false);
    String answer = typed(component.run(ComponentContext.empty()));
    draw(submitted ? echo.apply(answer) : "");
    terminal.writer().println();
    return submitted ? Optional.of(answer) : Optional.empty();
  }

  /** Returns true when the component has ended. */
  private boolean readKey(TextComponentContext<?, ?> context, BooleanSupplier component) {
    if (room == 0) {
      showQuestion();
    }
    drawEndOf(echo.apply(typed(context)));
    String operation = keys.next();
    // StringInput does not delete the only character of its input.
    boolean deletesLast =
        operation.equals(AbstractComponent.OPERATION_BACKSPACE) && typed(context).length() == 1;
    if (deletesLast || operation.equals(KeyReader.OPERATION_CLEAR)) {
      context.setInput(null);
    }
    submitted = operation.equals(AbstractComponent.OPERATION_EXIT);
    return component.getAsBoolean();
  }

  private void showQuestion() {
    int width = terminal.getWidth();
    int column = new AttributedString(label).columnLength() % width;
    boolean needsRow = width - column <= MIN_ANSWER_COLUMNS;
    // At the end of a full row, the cursor has not yet moved to the next.
    terminal.writer().print(needsRow || column == 0 ? label + "\r\n" : label);
    room = Math.max(2, width - (needsRow ? 0 : column) - 1);
    // The component has hidden it.
    terminal.puts(Capability.cursor_normal);
  }

  /** Keeps the answer on one row, because the cursor cannot go back to an earlier one. */
  private void drawEndOf(String text) {
    AttributedString answer = new AttributedString(text);
    int length = answer.columnLength();
    draw(length > room ? "…" + answer.columnSubSequence(length - room + 1, length) : text);
  }

  private void draw(String answer) {
    String before = shown.toString();
    if (answer.startsWith(before)) {
      terminal.writer().print(answer.substring(before.length()));
    } else {
      terminal.writer().print("\b".repeat(shown.columnLength()));
      terminal.puts(Capability.clr_eol);
      terminal.writer().print(answer);
    }
    shown = new AttributedString(answer);
    terminal.flush();
  }

  private static String typed(TextComponentContext<?, ?> context) {
    return Objects.requireNonNullElse(context.getInput(), "");
  }
}
