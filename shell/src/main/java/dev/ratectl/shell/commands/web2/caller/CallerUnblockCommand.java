package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.incident.Action;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.List;

/** {@code caller unblock}. */
final class CallerUnblockCommand implements Command {
  private static final Option<String> LIST =
      Option.of(
          "list",
          "NAME",
          ValueType.TEXT,
          "A block list to lift as a whole; its extension may be left out");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of("caller unblock", "Remove a block, without resetting the caller's usage")
        .detail(
            "--ip, --user and --header remove a single block, and say if a list or a wider block still applies. --file takes what `caller block --file` takes, and removes those entries from every list and from the single blocks. This command works even when MongoDB is unreachable.")
        .with(CallerBlockOptions.ALL)
        .with(LIST)
        .example("caller unblock --ip 203.0.113.0/24")
        .example("caller unblock --list drop.txt")
        .example("caller unblock --file customers.csv --dry-run");
  }

  @Override
  public CommandResult run(Invocation call) {
    CallerBlockOptions.requireOne(
        call,
        List.of(LIST),
        "Specify what to unblock, with one of --ip, --user, --header, --file and --list.");
    if (call.has(LIST)) {
      return BlockListResult.lift(call, call.get(LIST));
    }
    if (call.has(CallerBlockOptions.FILE)) {
      return FileUnblockResult.apply(
          call, CallerFile.read(call, call.get(CallerBlockOptions.FILE)));
    }
    if (call.has(CallerBlockOptions.HEADER)) {
      return HeaderBlockChange.unblock(call, CallerBlockOptions.header(call));
    }
    return CallerBlockChange.apply(
        call, Action.unblock(CallerBlockOptions.subject(call, "unblock")));
  }
}
