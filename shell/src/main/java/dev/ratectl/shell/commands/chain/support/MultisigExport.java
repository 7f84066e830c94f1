package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.chain.offline.SquadsVaultCheck;
import dev.ratectl.shell.framework.output.TextOutput;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.CommandResult;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Messages for a Squads multisig to import, and the options that ask for them. Only the messages go
 * to standard output, so that they can be piped to a clipboard.
 *
 * @param message the first of the messages, or null if there is nothing to propose
 */
public record MultisigExport(
    boolean changed,
    @Nullable String signature,
    String vault,
    @Nullable String message,
    List<String> messages)
    implements ChainChangeResult, CommandResult.ReadOnly {
  public static final Option<Address> MULTISIG =
      Option.of(
          "multisig",
          "ADDRESS",
          ChainConnection.ADDRESS,
          "Print a message for this Squads v4 multisig to import");
  public static final Option<Long> VAULT_INDEX =
      Option.of(
              "vault-index", "N", ValueType.number(0, 255), "Which of the multisig's vaults signs")
          .orElse("0");

  public static MultisigExport of(SquadsVault squads, List<String> messages) {
    return new MultisigExport(
        false,
        null,
        squads.vault().toString(),
        messages.isEmpty() ? null : messages.get(0),
        messages);
  }

  /** Returns the vault that the options name, if they name one. */
  public static Optional<SquadsVault> findVault(Invocation call) {
    if (call.has(MULTISIG)) {
      return Optional.of(new SquadsVault(call.get(MULTISIG), call.get(VAULT_INDEX).intValue()));
    }
    if (call.has(VAULT_INDEX)) {
      throw CommandException.badInput("--vault-index needs --multisig.");
    }
    return Optional.empty();
  }

  /** Refuses options that apply only to a transaction that ratectl signs. */
  public static void refuseOptions(Invocation call, List<Option<?>> options) {
    for (Option<?> option : options) {
      if (call.has(option)) {
        throw CommandException.badInput(
            option.label()
                + " cannot be used with --multisig, because Squads sets the blockhash, signs and"
                + " sends the transaction.");
      }
    }
  }

  /** It only warns, because a node that lags has not seen a new multisig. */
  public static void checkMultisigAccount(Invocation call, SquadsVault squads) {
    new SquadsVaultCheck(squads)
        .checkMultisigAccount(ChainConnection.of(call).rpc().reads())
        .ifPresent(call.console()::warn);
  }

  /** Explains the vault's address in a refusal, because the user gave only the multisig's. */
  static CommandException explainVault(SquadsVault squads, CommandException failure) {
    if (!failure.message().startsWith(squads.vault() + " ")) {
      return failure;
    }
    return failure.withMessage(
        "Vault %s of the multisig %s is %s. %s Check --multisig and --vault-index."
            .formatted(squads.vaultIndex(), squads.multisig(), squads.vault(), failure.message()));
  }

  /** Names the vault and the change, in place of the target of a run that sends. */
  public static void announce(Invocation call, SquadsVault squads, String change) {
    ResolvedTarget.of(call).announce("exporting for the vault " + squads.vault() + ": " + change);
  }

  /** Returns the result of a run that only exports, and says what to do with it. */
  public static MultisigExport withImportNote(
      Invocation call, SquadsVault squads, List<String> messages) {
    String nextStep =
        messages.size() == 1
            ? "Import the message in Squads as base58."
            : "Import each line in Squads as base58, and execute them in order.";
    call.console()
        .note(
            call.isDryRun()
                ? "Dry run: nothing was sent. A real run prints the same message."
                : "Nothing was sent. " + nextStep);
    return of(squads, messages);
  }

  @Override
  public void describe(TextOutput text) {
    messages.forEach(line -> text.data(line + "\n"));
  }
}
