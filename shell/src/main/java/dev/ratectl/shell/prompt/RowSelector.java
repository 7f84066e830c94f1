package dev.ratectl.shell.prompt;

import dev.ratectl.shell.framework.output.TextOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jline.keymap.BindingReader;
import org.jline.keymap.KeyMap;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jspecify.annotations.Nullable;
import org.springframework.shell.jline.tui.component.MultiItemSelector;
import org.springframework.shell.jline.tui.component.context.ComponentContext;
import org.springframework.shell.jline.tui.component.support.SelectorItem;

/**
 * A list in which the operator ticks rows. It is drawn here and not by Spring Shell's templates, so
 * a row is only ever text.
 */
final class RowSelector extends MultiItemSelector<Integer, SelectorItem<Integer>> {
  private static final String KEYS =
      "Up and Down move, Space ticks, typing filters, Enter goes on, and Escape cancels.";

  /** The screen rows that are left for the question, the keys, the headings and the count. */
  private static final int RESERVED_ROWS = 6;

  private static final int MAX_VISIBLE_ROWS = 32;

  private final KeyReader keys;

  private RowSelector(Terminal terminal, List<SelectorItem<Integer>> items) {
    super(terminal, items, null, null);
    keys = new KeyReader(terminal, true);
  }

  static List<Integer> select(
      Terminal terminal, String question, String headings, List<String> rows) {
    new TextOutput(terminal.writer(), false, terminal::getWidth)
        .paragraph(question)
        .paragraph(KEYS)
        .finish();
    RowSelector selector =
        new RowSelector(
            terminal,
            IntStream.range(0, rows.size())
                .mapToObj(index -> SelectorItem.of(rows.get(index), index))
                .toList());
    selector.setMaxItems(
        Math.max(1, Math.min(MAX_VISIBLE_ROWS, terminal.getHeight() - RESERVED_ROWS)));
    selector.setRenderer(context -> selector.draw(headings, context));
    selector.setPrintResults(false);
    return orNone(selector.run(ComponentContext.empty()).getResultItems()).stream()
        .map(SelectorItem::getItem)
        .toList();
  }

  @Override
  protected boolean read(
      BindingReader unused,
      KeyMap<String> keyMap,
      MultiItemSelectorContext<Integer, SelectorItem<Integer>> context) {
    String operation = keys.next();
    if (operation.equals(KeyReader.OPERATION_CLEAR)) {
      context.setInput(null);
    } else if (operation.equals(OPERATION_UP) && orNone(context.getItemStateView()).isEmpty()) {
      // The cursor would leave the list, and not come back when the filter is deleted.
      keys.skip();
    }
    if (super.read(keys, keyMap, context)) {
      return true;
    }
    // After a change of filter, the selector moves to the first row only as it reads the next key.
    // Without this empty step, Space would tick another row than the one that is marked.
    keys.skip();
    return super.read(keys, keyMap, context);
  }

  private List<AttributedString> draw(
      String headings, MultiItemSelectorContext<Integer, SelectorItem<Integer>> context) {
    List<AttributedString> lines = new ArrayList<>();
    lines.add(fit("      " + headings));
    List<ItemState<SelectorItem<Integer>>> visible = orNone(context.getItemStateView());
    for (ItemState<?> row : visible) {
      String cursor = Objects.equals(context.getCursorRow(), row.getIndex()) ? "> " : "  ";
      lines.add(fit(cursor + (row.isSelected() ? "[x] " : "[ ] ") + row.getName()));
    }
    List<ItemState<SelectorItem<Integer>>> all = orNone(context.getItemStates());
    long ticked = all.stream().filter(ItemState::isSelected).count();
    String shown = visible.size() < all.size() ? ", " + visible.size() + " shown" : "";
    String filter = context.getInput() == null ? "" : ". Filter: " + context.getInput();
    lines.add(fit(ticked + " of " + all.size() + " ticked" + shown + filter));
    return lines;
  }

  private AttributedString fit(String text) {
    AttributedString line = new AttributedString(text);
    int room = Math.max(2, getTerminal().getWidth() - 1);
    return line.columnLength() <= room
        ? line
        : new AttributedString(line.columnSubSequence(0, room - 1) + "…");
  }

  private static <E> List<E> orNone(@Nullable List<E> list) {
    return list == null ? List.of() : list;
  }
}
