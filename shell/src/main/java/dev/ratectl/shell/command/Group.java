package dev.ratectl.shell.command;

import java.util.List;

/** The commands that begin with one word. They are loaded only when that word is typed. */
public interface Group {
  String word();

  /** The part of the help that lists it. */
  String section();

  String summary();

  List<Command> commands();
}
