package dev.ratectl.shell.commands.operations.pause;

import dev.ratectl.shell.commands.chain.support.AdminChange;
import dev.ratectl.shell.commands.operations.support.PlaneSelection;
import dev.ratectl.shell.framework.output.Style;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import java.util.Optional;

/** The result of pausing or resuming one plane, followed by what that means for the other. */
record OnePlaneResult(CommandResult result, String otherPlane, Style style)
    implements CommandResult {

  /** Adds nothing if the plane was asked for by name and is the only one. */
  static CommandResult of(
      Invocation call, boolean paused, PlaneSelection plane, CommandResult result) {
    PlaneSelection other = otherThan(plane);
    if (other.isConfigured(call)) {
      return withRemark(call, result, notTouched(call, paused, other), Style.WARN);
    }
    if (call.has(PlaneSelection.OPTION) && call.get(PlaneSelection.OPTION) == plane) {
      return result;
    }
    return withRemark(
        call, result, "Only the " + name(plane) + " plane is configured.", Style.FAINT);
  }

  /** After a failure, the other plane may be the only one that the operator can still stop. */
  static CommandException failure(
      Invocation call, boolean paused, PlaneSelection plane, CommandException cause) {
    PlaneSelection other = otherThan(plane);
    return other.isConfigured(call) ? cause.followedBy(notTouched(call, paused, other)) : cause;
  }

  /** Otherwise the error would name one missing setting, and not the plane that can be stopped. */
  static void refuseIfOnlyOtherIsConfigured(Invocation call, boolean paused, PlaneSelection plane) {
    PlaneSelection other = otherThan(plane);
    if (!plane.isConfigured(call) && other.isConfigured(call)) {
      String verb = paused ? "pause" : "resume";
      throw CommandException.badInput(
          "The %s plane is not configured, so nothing was changed. To %s the %s plane, run %s."
              .formatted(name(plane), verb, name(other), commandFor(call, verb, other)));
    }
  }

  private static PlaneSelection otherThan(PlaneSelection plane) {
    return plane == PlaneSelection.CHAIN ? PlaneSelection.WEB2 : PlaneSelection.CHAIN;
  }

  /** JSON and a multisig's message are read by programs, so the remark stays off their stream. */
  private static CommandResult withRemark(
      Invocation call, CommandResult result, String remark, Style style) {
    if (call.wantsJson() || AdminChange.usesOfflineSigning(call)) {
      call.console().note(remark);
      return result;
    }
    return new OnePlaneResult(result, remark, style);
  }

  private static String notTouched(Invocation call, boolean paused, PlaneSelection other) {
    String verb = paused ? "pause" : "resume";
    return "The "
        + name(other)
        + " plane "
        + (call.isDryRun() ? "would not be" : "was not")
        + " touched. "
        + (paused ? "To pause it, run " : "If it is paused, run ")
        + commandFor(call, verb, other)
        + ".";
  }

  /**
   * The command must reach the servers that this run would have. Their URIs may hold secrets, so
   * they are not repeated.
   */
  private static String commandFor(Invocation call, String verb, PlaneSelection other) {
    String option = "--plane " + (other == PlaneSelection.WEB2 ? "web2" : "chain");
    for (Setting setting : other.settings()) {
      if (call.has(setting.option())) {
        return "`" + verb + " " + option + "` with the same options";
      }
    }
    String profile = call.has(Setting.PROFILE) ? " --profile " + call.get(Setting.PROFILE) : "";
    return "`" + verb + " " + option + profile + "`";
  }

  private static String name(PlaneSelection plane) {
    return plane == PlaneSelection.WEB2 ? "Web2" : "chain";
  }

  @Override
  public void describe(TextOutput text) {
    result.describe(text);
    text.paragraph(style.of(otherPlane));
  }

  @Override
  public Optional<CommandException> problem() {
    return result.problem();
  }
}
