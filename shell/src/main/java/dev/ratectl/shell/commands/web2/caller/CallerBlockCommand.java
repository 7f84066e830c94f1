package dev.ratectl.shell.commands.web2.caller;

import dev.ratectl.rules.blocklist.BlockList;
import dev.ratectl.rules.incident.Action;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.CommandSpec;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.time.Duration;
import java.util.List;

/** {@code caller block}. */
final class CallerBlockCommand implements Command {
  private static final Option<Duration> FOR =
      Option.of(
          "for",
          "DURATION",
          ValueType.DURATION,
          "How long the block lasts; without this, until `caller unblock`");
  private static final Option<String> LIST =
      Option.of(
          "list",
          "NAME",
          ValueType.of(BlockList::checkName),
          "The name of the list that --file makes; by default, the file's name");

  @Override
  public CommandSpec spec() {
    return CommandSpec.of(
            "caller block", "Deny every request from an address, a network, a user or an API key")
        .detail(
            "A block overrides the allow list, and no sync or rollback removes it. A"
                + " block of an address or a user works even when MongoDB is unreachable. An IPv6 address without a"
                + " prefix length means its whole /64.")
        .detail(
            "--header blocks one value of a header, whether or not a rule counts by it. Only the value's hash is stored. To keep the value out of your shell's history and the process list, give the hash that `violations` prints, or read the header from @FILE or @-. It needs MongoDB, and gateways of version 1.0.0 do not enforce it.")
        .detail(
            "--file applies a whole file as one named list, in place of any list of that name. It takes one address, CIDR block or header hash per line, with comments after # or ;, a CSV column of them, user ids below the heading `user`, or the JSON of `top` or `violations`. If any entry is invalid, nothing changes. A namespace may have 50 lists, with 500,000 entries in all. Applying a list needs MongoDB, and gateways of version 1.0.0 ignore lists.")
        .detail(
            "A very wide block, or one that overlaps the allow list, gets a warning, and at a terminal a confirmation prompt.")
        .with(CallerBlockOptions.ALL)
        .with(LIST, FOR)
        .example("caller block --ip 203.0.113.0/24 --for 1h --reason \"credential stuffing\"")
        .example("caller block --user mallory")
        .example("caller block --header @leaked-key.txt --reason \"key leaked\"")
        .example("caller block --file drop.txt --for 24h --reason \"Spamhaus DROP\"");
  }

  @Override
  public CommandResult run(Invocation call) {
    CallerBlockOptions.requireOne(
        call, List.of(), "Specify what to block, with one of --ip, --user, --header and --file.");
    Duration duration = call.find(FOR).orElse(null);
    if (call.has(CallerBlockOptions.FILE)) {
      return BlockListResult.block(
          call, call.get(CallerBlockOptions.FILE), call.find(LIST), duration);
    }
    if (call.has(LIST)) {
      throw CommandException.badInput(
          "--list names the list that --file makes. Leave it out for a single block.");
    }
    if (call.has(CallerBlockOptions.HEADER)) {
      return HeaderBlockChange.block(call, CallerBlockOptions.header(call), duration);
    }
    return CallerBlockChange.apply(
        call, Action.block(CallerBlockOptions.subject(call, "block"), duration));
  }
}
