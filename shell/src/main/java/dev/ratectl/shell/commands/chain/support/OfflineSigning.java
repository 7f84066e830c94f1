package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.offline.SignedAdminTransaction;
import dev.ratectl.chain.offline.SignedTransactionFile;
import dev.ratectl.chain.offline.SquadsVault;
import dev.ratectl.chain.offline.TransactionPresigner;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.framework.output.OutputFiles;
import dev.ratectl.shell.framework.settings.PrivateFiles;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.Invocation;
import dev.ratectl.shell.framework.spec.Option;
import dev.ratectl.shell.framework.spec.ValueType;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Handles an admin change that is not simply signed and sent: one that is signed with a given
 * blockhash or a durable nonce, or exported to a multisig.
 */
public record OfflineSigning(
    List<Action> actions, Invocation call, ChainConnection chain, Actor actor) {
  private static final Option<Boolean> SIGN_ONLY =
      Option.flag("sign-only", "Sign and print the transaction, and do not send it");
  private static final Option<Path> OUT =
      Option.of(
          "out", "FILE", ValueType.FILE, "Like --sign-only, but write a file for `chain submit`");
  private static final Option<Blockhash> BLOCKHASH =
      Option.of(
          "blockhash",
          "HASH",
          ValueType.of(Blockhash::parse),
          "Sign offline with this blockhash; with --nonce, give the nonce's value");
  private static final Option<Address> NONCE =
      Option.of(
          "nonce",
          "ADDRESS",
          ChainConnection.ADDRESS,
          "Use this durable nonce account instead of a recent blockhash");
  public static final Option<String> NONCE_AUTHORITY =
      Option.of(
          "nonce-authority",
          "KEY",
          Setting.KEYPAIR.option().valueType(),
          "The key that advances the nonce, if not the signer");

  private static final int MAX_FILE_BYTES = 64 * 1024;

  static final List<Option<?>> OPTIONS =
      List.of(
          ChainConnection.COMPUTE_UNIT_PRICE,
          SIGN_ONLY,
          OUT,
          BLOCKHASH,
          NONCE,
          NONCE_AUTHORITY,
          MultisigExport.MULTISIG,
          MultisigExport.VAULT_INDEX);

  static boolean isRequested(Invocation call) {
    return call.has(SIGN_ONLY)
        || call.has(OUT)
        || call.has(BLOCKHASH)
        || call.has(NONCE)
        || call.has(MultisigExport.MULTISIG);
  }

  /** Whether the change is only printed or saved, for someone else to send. */
  static boolean sendsNothing(Invocation call) {
    return call.has(SIGN_ONLY) || call.has(OUT) || call.has(MultisigExport.MULTISIG);
  }

  /** Checks that the options are consistent, and returns who signs and pays. */
  static Actor resolveActor(Invocation call, ChainConnection chain) {
    Optional<SquadsVault> squads = MultisigExport.findVault(call);
    if (call.has(NONCE_AUTHORITY) && !call.has(NONCE)) {
      throw CommandException.badInput("--nonce-authority needs --nonce.");
    }
    String reason = chain.memo();
    if (squads.isPresent()) {
      MultisigExport.refuseOptions(
          call, List.of(SIGN_ONLY, OUT, BLOCKHASH, NONCE, ChainConnection.COMPUTE_UNIT_PRICE));
      call.amendFailure(failure -> MultisigExport.explainVault(squads.get(), failure));
      Address vault = squads.get().vault();
      return new Actor(vault, vault, reason);
    }
    if (isRequested(call) && !call.has(NONCE) && !call.has(BLOCKHASH)) {
      throw CommandException.badInput(
          "Signing ahead of time needs either --nonce ADDRESS, which is valid until it is"
              + " used (see `chain nonce create`), or --blockhash HASH, which is valid for"
              + " about a minute.");
    }
    call.find(OUT).ifPresent(OfflineSigning::checkReplaceable);
    return new Actor(chain.signer(), chain.feePayer(), reason);
  }

  /**
   * Names the target, checks the change against the node if there is one, and carries it out.
   *
   * @param guard the command's own check of the plan
   */
  ChainChangeResult run(Consumer<Plan> guard) {
    Optional<SquadsVault> squads = MultisigExport.findVault(call);
    if (squads.isPresent()) {
      MultisigExport.announce(call, squads.get(), AdminPlanFormatter.summary(actions));
      if (chain.hasUrl()) {
        chain.rpc().allow(call.timeout());
        warnIfPlanFails(guard);
      }
    } else if (!sendsNothing(call)) {
      chain.announceTarget();
      checkPlan(guard);
    } else if (call.has(BLOCKHASH)) {
      ResolvedTarget.of(call).announce("signing offline for the program " + chain.programId());
    } else {
      chain.announceTarget();
      warnIfPlanFails(guard);
    }
    return signOrExport();
  }

  /** Carries out a change that has been checked. */
  ChainChangeResult signOrExport() {
    Deployment deployment = new Deployment(chain.programId());
    Optional<SquadsVault> squads = MultisigExport.findVault(call);
    if (squads.isPresent()) {
      return MultisigExport.withImportNote(
          call, squads.get(), squads.get().export(deployment, actions, actor.reason()));
    }
    Signer nonceAuthority = call.find(NONCE_AUTHORITY).map(chain::key).orElse(actor.authority());
    TransactionPresigner presigner =
        call.has(BLOCKHASH)
            ? new TransactionPresigner(
                call.get(BLOCKHASH),
                call.find(NONCE).orElse(null),
                nonceAuthority,
                chain.knownCluster().flatMap(Cluster::name).isPresent())
            : TransactionPresigner.withDurableNonce(chain.rpc(), call.get(NONCE), nonceAuthority);
    SignedAdminTransaction unsigned =
        SignedAdminTransaction.of(
            presigner.prepare(deployment, actions, actor, chain.computeUnitPrice()));
    List<Signer> keys = List.of(actor.feePayer(), actor.authority(), nonceAuthority);
    return sendsNothing(call)
        ? signAndSave(unsigned, keys)
        : SignedChangeSubmitter.submit(call, chain, unsigned, keys);
  }

  /** A signature cannot be taken back, so the confirmation prompt comes first. */
  private ChainChangeResult signAndSave(SignedAdminTransaction unsigned, List<Signer> keys) {
    AdminChange.confirmIfNeeded(
        chain,
        unsigned.actions(),
        text -> SubmittedChangeResult.describeTransaction(text, unsigned));
    SignedAdminTransaction signed = unsigned.signedBy(keys);
    call.find(OUT)
        .ifPresent(
            file -> PrivateFiles.write(file.toAbsolutePath(), SignedTransactionFile.write(signed)));
    return PresignedChangeResult.of(signed, call.find(OUT).orElse(null));
  }

  private void checkPlan(Consumer<Plan> guard) {
    guard.accept(new Admin(chain.limiter()).plan(actions, actor));
  }

  /**
   * Only warns if the change would fail now, because it may be meant for later, after the role has
   * moved to another key.
   */
  private void warnIfPlanFails(Consumer<Plan> guard) {
    try {
      new AdminRun(call).checkAccounts(actions);
      checkPlan(guard);
    } catch (ChainException e) {
      if (e.kind() != ChainException.Kind.FAILED
          || Set.of("interrupted", "wrong_cluster").contains(e.code())) {
        throw e;
      }
      call.console()
          .warn("This change would fail if it were sent now. " + call.amended(e).message());
    }
  }

  /**
   * Signing again after a drill may replace the old signed file. A mistyped name must not overwrite
   * any other file, such as a key.
   */
  private static void checkReplaceable(Path file) {
    if (OutputFiles.isStandardOutput(file)) {
      throw CommandException.badInput(
          "--out needs a file name. To pipe the transaction, use --sign-only -o json.");
    }
    try {
      if (Files.isRegularFile(file) && !TextFile.read(file, MAX_FILE_BYTES).isEmpty()) {
        readSignedFile(file);
      }
    } catch (ChainException | RulesException e) {
      throw CommandException.badInput(
          file
              + " exists and is not a signed change, so it was not overwritten. Choose another name.");
    }
  }

  public static SignedAdminTransaction readSignedFile(Path file) {
    return SignedTransactionFile.read(TextFile.read(file, MAX_FILE_BYTES), file.toString());
  }

  public static SignedAdminTransaction readSignedFile(InputStream in) {
    return SignedTransactionFile.read(
        TextFile.read(in, "Standard input", MAX_FILE_BYTES), "Standard input");
  }
}
