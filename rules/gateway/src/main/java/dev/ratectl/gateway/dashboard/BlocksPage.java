package dev.ratectl.gateway.dashboard;

import dev.ratectl.gateway.admin.AdminResponse;
import dev.ratectl.gateway.http.ClientErrorException;
import dev.ratectl.rules.blocklist.ActiveBlocks;
import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.blocklist.BlockListAction;
import dev.ratectl.rules.blocklist.BlockLists;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.rules.text.QuotedText;
import java.util.List;

/** The blocked callers and the block lists, and the lifting of a list. */
final class BlocksPage {
  private static final int MAX_ROWS = 200;

  /** The newest blocks. {@code total} counts all of them. */
  record View(List<Incident> blocks, int total, List<BlockList> lists, List<String> warnings) {}

  private final Web2Plane plane;

  BlocksPage(Web2Plane plane) {
    this.plane = plane;
  }

  AdminResponse show(DashboardRequest request) {
    ActiveBlocks active = plane.activeBlocks();
    List<Incident> all = active.singleBlocks();
    List<Incident> newest = all.stream().limit(MAX_ROWS).toList();
    return request.render(
        200, "blocks", new View(newest, all.size(), active.lists(), active.warnings()));
  }

  /** Unlike a single block, a list cannot be put back from the dashboard, so this asks first. */
  AdminResponse showLiftConfirmation(DashboardRequest request) {
    String name = request.params().text("name");
    BlockList list =
        plane.activeBlocks().lists().stream()
            .filter(active -> active.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new ClientErrorException(
                        404, "No block list named " + QuotedText.of(name) + " is in effect."));
    return request.render(200, "liftList", list);
  }

  AdminResponse liftList(DashboardRequest request) {
    String name = request.params().text("name");
    BlockLists.Applied applied =
        plane
            .blockLists()
            .apply(BlockListAction.lift(name), request.author(), request.params().reason());
    String lifted = "Lifted the list " + QuotedText.of(name) + ".";
    if (applied.warning() != null) {
      return request.redirectWithBanner("/blocks", PageBanner.warning(lifted, applied.warning()));
    }
    return request.redirectWithBanner(
        "/blocks",
        applied.changes().isEmpty()
            ? PageBanner.success(
                "Nothing changed.", "No block list named " + QuotedText.of(name) + " is in effect.")
            : PageBanner.success(
                lifted, "Other lists and single blocks still apply to its callers."));
  }
}
