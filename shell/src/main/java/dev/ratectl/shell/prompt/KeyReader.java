package dev.ratectl.shell.prompt;

import static org.springframework.shell.jline.tui.component.support.AbstractComponent.OPERATION_BACKSPACE;
import static org.springframework.shell.jline.tui.component.support.AbstractComponent.OPERATION_CHAR;
import static org.springframework.shell.jline.tui.component.support.AbstractComponent.OPERATION_DOWN;
import static org.springframework.shell.jline.tui.component.support.AbstractComponent.OPERATION_EXIT;
import static org.springframework.shell.jline.tui.component.support.AbstractComponent.OPERATION_SELECT;
import static org.springframework.shell.jline.tui.component.support.AbstractComponent.OPERATION_UP;

import org.jline.keymap.BindingReader;
import org.jline.keymap.KeyMap;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;

/**
 * Turns keys into the operations of Spring Shell's components. Their own bindings drop every key
 * that they do not know, so nothing could cancel, and {@code y}, Ctrl-U, Enter would confirm.
 */
final class KeyReader extends BindingReader {
  /** Empties the input. Spring Shell has no such operation, so each component carries it out. */
  static final String OPERATION_CLEAR = "CLEAR";

  /** Changes nothing, and lets the component draw itself again. */
  static final String OPERATION_NONE = "NONE";

  /** Ends the component without a result. */
  static final String OPERATION_CANCEL = "CANCEL";

  private static final int CTRL_C = 3;
  private static final int CTRL_D = 4;
  private static final int CTRL_U = 21;
  private static final int CTRL_W = 23;
  private static final int ESCAPE = 27;
  private static final int DELETE = 127;

  /** A key such as an arrow sends Escape and then more, with no pause as long as this. */
  private static final long ESCAPE_MILLIS = 100;

  private final boolean spaceSelects;
  private String operation = OPERATION_NONE;

  KeyReader(Terminal terminal, boolean spaceSelects) {
    super(terminal.reader());
    this.spaceSelects = spaceSelects;
  }

  /** Waits for a key, and returns its operation. */
  String next() {
    int key = readCharacter();
    operation =
        switch (key) {
          case -1, CTRL_C, CTRL_D -> OPERATION_CANCEL;
          case '\r', '\n' -> OPERATION_EXIT;
          case '\b', DELETE -> OPERATION_BACKSPACE;
          case CTRL_U, CTRL_W -> OPERATION_CLEAR;
          case ESCAPE -> afterEscape();
          default -> character(key);
        };
    return operation;
  }

  /** Forgets the last key, so that a component does nothing for it. */
  void skip() {
    operation = OPERATION_NONE;
  }

  /** Gives a component the operation that {@link #next} read. It takes null as the end of input. */
  @Override
  @SuppressWarnings("unchecked") // Every component's key map holds strings.
  public <T> @Nullable T readBinding(KeyMap<T> unused) {
    return operation.equals(OPERATION_CANCEL) ? null : (T) operation;
  }

  private String character(int key) {
    if (Character.isISOControl(key)) {
      return OPERATION_NONE;
    }
    lastBinding = Character.toString(key);
    return spaceSelects && key == ' ' ? OPERATION_SELECT : OPERATION_CHAR;
  }

  /** Reads a whole escape sequence, so that no part of it is taken for text. */
  private String afterEscape() {
    int introducer = peekCharacter(ESCAPE_MILLIS);
    if (introducer != '[' && introducer != 'O') {
      return OPERATION_CANCEL;
    }
    readCharacter();
    StringBuilder sequence = new StringBuilder();
    for (int next = 0; next < '@' && peekCharacter(ESCAPE_MILLIS) >= ' '; ) {
      next = readCharacter();
      sequence.appendCodePoint(next);
    }
    return switch (sequence.toString()) {
      case "A" -> OPERATION_UP;
      case "B" -> OPERATION_DOWN;
      case "200~" -> paste();
      default -> OPERATION_NONE;
    };
  }

  /** Pasted text is only ever text: its line breaks submit nothing, and its spaces tick nothing. */
  private String paste() {
    StringBuilder pasted = new StringBuilder();
    String end = LineReaderImpl.BRACKETED_PASTE_END;
    while (pasted.indexOf(end, pasted.length() - end.length()) < 0) {
      int next = readCharacter();
      if (next < 0 || next == CTRL_C) {
        return OPERATION_CANCEL;
      }
      pasted.appendCodePoint(next);
    }
    String text = pasted.substring(0, pasted.length() - end.length());
    runMacro(text.replaceAll("[\\p{Cntrl} ]", spaceSelects ? "" : " "));
    return OPERATION_NONE;
  }
}
