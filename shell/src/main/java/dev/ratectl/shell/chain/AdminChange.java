package dev.ratectl.shell.chain;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.Applied;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.terminal.Text;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * An admin change, carried out in the way that the options choose: sent now, simulated, signed
 * ahead of time, or exported to a multisig. A command only says what to do.
 *
 * @param done builds the headline for a successful change, from the actions that were needed
 * @param already the headline when no change was needed
 * @param guard the command's own final check of the plan, which may reject it
 */
public record AdminChange(
    List<Action> actions,
    Function<List<Action>, String> done,
    String already,
    Consumer<Plan> guard) {
  /** The options of every admin change. */
  public static final List<Option<?>> OPTIONS = Detour.OPTIONS;

  public static AdminChange of(Action action, String done, String already) {
    return new AdminChange(List.of(action), needed -> done, already, plan -> {});
  }

  public AdminChange guardedBy(Consumer<Plan> check) {
    return new AdminChange(actions, done, already, check);
  }

  /**
   * Whether the options ask for offline signing or a multisig export. Only the chain plane supports
   * these.
   */
  public static boolean isDetoured(Invocation call) {
    return Detour.isAsked(call);
  }

  public Changed run(Invocation call) {
    ChainConnection chain = ChainConnection.forSending(call);
    Actor actor = Detour.actor(call, chain);
    // Invalid values fail here, before any node is contacted.
    actions.get(0).check();
    chain.programId();
    if (Detour.isAsked(call) && !call.isDryRun()) {
      return new Detour(this, call, chain, actor).take();
    }
    chain.requireKeys(actor.authority(), actor.feePayer());
    chain.announce();
    Admin admin = new Admin(chain.limiter());
    return isPause(actions) && !call.isDryRun()
        ? pause(admin, actor)
        : plan(call, chain, admin, actor);
  }

  private Changed pause(Admin admin, Actor actor) {
    Applied applied = admin.pause(actor);
    Cost cost = Cost.of(applied.signatures(), applied.fee(), 0);
    return new Sent(
        applied.changed(),
        cost.lastSignature(),
        false,
        List.of(PlanText.order(actions)),
        null,
        null,
        cost,
        applied.changed() ? done.apply(actions) : already,
        null);
  }

  private Changed plan(Invocation call, ChainConnection chain, Admin admin, Actor actor) {
    Plan plan = admin.plan(actions, actor);
    guard.accept(plan);
    if (plan.actions().isEmpty()) {
      return Sent.of(plan, false, call.isDryRun(), Cost.of(List.of(), 0, 0), already);
    }
    if (plan.actions().size() < actions.size()) {
      call.console()
          .note(
              "Skipped, because no change is needed: "
                  + (actions.size() - plan.actions().size())
                  + " of "
                  + actions.size()
                  + ".");
    }
    if (call.isDryRun()) {
      Cost cost = Cost.of(List.of(), admin.simulate(plan), plan.rent());
      boolean needless = isPause(actions) && plan.after().equals(plan.before());
      String headline =
          "Dry run: this would "
              + PlanText.order(plan.actions())
              + (needless ? ", which the node already shows as paused" : "")
              + ". Nothing was sent.";
      return Sent.of(plan, false, true, cost, headline);
    }
    confirm(
        chain,
        plan.actions(),
        text -> {
          PlanText.differences(text, plan);
          Cost.of(List.of(), 0, plan.rent()).describe(text);
        });
    var landed = new AtomicInteger();
    int total = plan.actions().size();
    Applied applied =
        admin.apply(
            plan, more -> call.console().progress("Sending", landed.addAndGet(more), total));
    Cost cost = Cost.of(applied.signatures(), applied.fee(), applied.changed() ? plan.rent() : 0);
    return Sent.of(
        plan,
        applied.changed(),
        false,
        cost,
        applied.changed() ? done.apply(plan.actions()) : already);
  }

  /** A pause never prompts for confirmation. Proposing a new admin always does. */
  static void confirm(ChainConnection chain, List<Action> actions, Consumer<Text> preview) {
    if (actions.stream()
        .anyMatch(a -> a instanceof Action.ProposeAdmin offer && offer.successor() != null)) {
      chain.confirm(
          PlanText.question(actions) + " Once it accepts, the current admin loses the role.",
          preview);
    } else if (!isPause(actions)) {
      chain.confirmWhereCareful(PlanText.question(actions), preview);
    }
  }

  private static boolean isPause(List<Action> actions) {
    return actions.size() == 1 && actions.get(0) instanceof Action.SetPaused set && set.paused();
  }
}
