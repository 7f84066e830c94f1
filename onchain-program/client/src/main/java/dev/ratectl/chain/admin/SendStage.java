package dev.ratectl.chain.admin;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.send.Draft;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * The order in which a plan of several transactions is sent. Blocks need a configuration to exist.
 * Unblocks come last, so that a run that stops halfway has let nobody in too early.
 */
enum SendStage {
  CONFIG("the changes to the configuration"),
  BLOCKS("the blocks"),
  UNBLOCKS("the unblocks");

  private final String noun;

  SendStage(String noun) {
    this.noun = noun;
  }

  /** Uses one transaction if everything fits into it. Otherwise no two stages share one. */
  static List<Draft> pack(List<Action> actions, Actor actor, AdminInstructions instructions) {
    Draft empty = actor.emptyDraft();
    var drafts = new ArrayList<Draft>();
    for (SendStage stage : values()) {
      drafts.addAll(empty.pack(instructions.encode(stage.select(actions), actor)));
    }
    if (drafts.size() < 2 || drafts.size() > values().length) {
      return drafts;
    }
    List<Draft> together = empty.pack(instructions.encode(actions, actor));
    return together.size() == 1 ? together : drafts;
  }

  /** Returns the drafts of each stage, in the order in which they are sent. */
  static Map<SendStage, List<Draft>> group(List<Draft> drafts, AdminInstructions instructions) {
    var stages = new EnumMap<SendStage, List<Draft>>(SendStage.class);
    for (Draft draft : drafts) {
      SendStage stage =
          draft.instructions().stream()
              .flatMap(instruction -> instructions.decode(instruction).stream())
              .findFirst()
              .map(signed -> of(signed.action()))
              .orElse(CONFIG);
      stages.computeIfAbsent(stage, unused -> new ArrayList<>()).add(draft);
    }
    return stages;
  }

  List<Action> select(List<Action> actions) {
    return actions.stream().filter(action -> of(action) == this).toList();
  }

  /** The cause speaks only of this stage, so it may say that nothing changed. */
  ChainException failureAfter(List<SendStage> finished, ChainException cause) {
    return new ChainException(
        cause.kind() == ChainException.Kind.UNKNOWN ? cause.kind() : ChainException.Kind.FAILED,
        cause.code(),
        "Only partly done: "
            + String.join(" and ", finished.stream().map(stage -> stage.noun).toList())
            + " are confirmed, but "
            + noun
            + " did not finish. Run the command again to finish. About "
            + noun
            + ": "
            + cause.getMessage(),
        cause);
  }

  private static SendStage of(Action action) {
    if (action instanceof Action.SetBlocked set) {
      return set.blocked() ? BLOCKS : UNBLOCKS;
    }
    return action instanceof Action.Reset ? UNBLOCKS : CONFIG;
  }
}
