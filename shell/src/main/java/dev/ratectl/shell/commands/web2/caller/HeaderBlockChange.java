package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.blocklist.BlockListChange;
import dev.ratectl.rules.blocklist.BlockLists;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Blocks or unblocks one value of a header. It is stored as a list, and reported as a caller. */
final class HeaderBlockChange {
  private HeaderBlockChange() {}

  static CallerBlockChange block(
      Invocation call, Subject.Header header, @Nullable Duration duration) {
    CallerBlockChange result =
        apply(call, header, BlockListAction.blockHeader(header, duration), true);
    call.console()
        .note(
            "Gateways of version 1.0.0 do not enforce a block of a header. The others enforce it"
                + " if your proxy passes "
                + header.name()
                + " on to them.");
    return result;
  }

  static CallerBlockChange unblock(Invocation call, Subject.Header header) {
    return apply(call, header, BlockListAction.unblockHeader(header), false);
  }

  private static CallerBlockChange apply(
      Invocation call, Subject.Header header, BlockListAction action, boolean blocks) {
    Web2Plane plane = BlockListResult.plane(call);
    List<BlockListChange> planned = plane.blockLists().plan(action);
    if (!planned.isEmpty()) {
      CallerBlockOptions.confirm(
          call,
          (blocks ? "Block " : "Unblock ") + header + "?",
          blocks ? plane.blockWarnings(List.of(header)) : List.of());
    }
    BlockLists.Applied applied = BlockListResult.applyUnlessDryRun(call, plane, action, planned);
    boolean changes = !applied.changes().isEmpty();
    boolean dryRun = call.isDryRun();
    return new CallerBlockChange(
        header.toString(),
        blocks,
        changes ? applied.changes().get(0).until() : null,
        changes && !dryRun,
        changes && dryRun,
        !dryRun && applied.warning() == null,
        dryRun,
        blocks ? List.of() : CallerBlockChange.blocksLeftOn(call, header, applied.warning()));
  }
}
