package dev.ratectl.shell.framework.spec;

import java.util.List;

/** The commands that share a first word. They are loaded only when that word is typed. */
public interface CommandGroup {
  String word();

  /** The heading under which {@code help} lists this group. */
  String section();

  String summary();

  List<Command> commands();
}
