package dev.ratectl.shell.prompt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.shell.Bash;
import java.nio.file.Path;
import java.time.Duration;

/** A real terminal, on a tmux server of its own. */
record Tmux(Bash bash) implements AutoCloseable {
  static Tmux running(Bash bash, int columns, String command) {
    return running(bash, columns, 60, command);
  }

  static Tmux running(Bash bash, int columns, int rows, String command) {
    Tmux tmux = new Tmux(bash.with("LANG", "C.UTF-8").with("SHELL", "/bin/sh"));
    // Ctrl-C also reaches the shell that runs the command, and must not end that shell.
    tmux.call(
        "-f /dev/null new-session -d -x \"$1\" -y \"$2\" \"$3\"",
        columns,
        rows,
        "trap : INT; " + command);
    return tmux;
  }

  /** Presses keys by their tmux names, such as {@code Tab} or {@code C-c}. */
  Tmux press(String... keys) {
    call("send-keys \"$@\"", (Object[]) keys);
    return this;
  }

  Tmux type(String text) {
    call("send-keys -l -- \"$1\"", text);
    return this;
  }

  Tmux enter(String line) {
    return type(line).press("Enter");
  }

  /** Pastes as a terminal does, with markers around the text if the program has asked for them. */
  Tmux paste(String text) {
    call("set-buffer -- \"$1\" \\; paste-buffer -p", text);
    return this;
  }

  /** From now on, copies the program's raw output to a file. */
  Tmux recordTo(Path file) {
    call("pipe-pane \"cat > '$1'\"", file);
    return this;
  }

  Tmux awaitText(String text) {
    await().atMost(Duration.ofSeconds(90)).untilAsserted(() -> assertThat(screen()).contains(text));
    return this;
  }

  /** Waits until the last line on the screen is exactly this. */
  Tmux awaitLastLine(String line) {
    await()
        .atMost(Duration.ofSeconds(90))
        .untilAsserted(() -> assertThat("\n" + screen()).endsWith("\n" + line));
    return this;
  }

  /**
   * The screen's text, with wrapped lines joined, so that a test can detect a line that is too
   * long.
   */
  String screen() {
    return call("capture-pane -p -J").replaceAll(" +\n", "\n").stripTrailing();
  }

  /** Also what has scrolled away, on one line. */
  String everythingShown() {
    return call("capture-pane -p -J -S -").replaceAll("\\s+", " ");
  }

  boolean showsCursor() {
    return call("display-message -p '#{cursor_flag}'").strip().equals("1");
  }

  String screenWithColours() {
    return call("capture-pane -p -e");
  }

  @Override
  public void close() {
    bash.run("tmux -S tmux.sock kill-server");
  }

  private String call(String arguments, Object... values) {
    return bash.run("tmux -u -S tmux.sock " + arguments, values).exits(0).out();
  }
}
