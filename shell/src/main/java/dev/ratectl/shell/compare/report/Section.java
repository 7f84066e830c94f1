package dev.ratectl.shell.compare.report;

import java.util.ArrayList;
import java.util.List;

/** A part of a report file, before it is HTML or Markdown. */
record Section(String title, List<Block> blocks) {

  /** What a section is made of. */
  sealed interface Block {}

  /** A paragraph. Each part is a string of ours, or foreign text. */
  record Prose(List<Object> parts) implements Block {}

  /** A table. One of words, unlike one of figures, becomes a list on a phone. */
  record Grid(Table table, boolean wordy) implements Block {}

  /** A chart, which a form that cannot draw leaves out. */
  record Chart(String caption, String svg) implements Block {}

  Section(String title) {
    this(title, new ArrayList<>());
  }

  Section say(Object... parts) {
    blocks.add(new Prose(List.of(parts)));
    return this;
  }

  Section note(List<String> sentences) {
    return sentences.isEmpty() ? this : say(String.join(" ", sentences));
  }

  Section show(Table table) {
    blocks.add(new Grid(table, false));
    return this;
  }

  Section list(Table table) {
    blocks.add(new Grid(table, true));
    return this;
  }

  Section draw(String caption, Svg chart) {
    blocks.add(new Chart(caption, chart.finish(caption)));
    return this;
  }
}
