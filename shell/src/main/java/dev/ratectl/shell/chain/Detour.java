package dev.ratectl.shell.chain;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.Admin;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.offline.Presigning;
import dev.ratectl.chain.offline.SignedFile;
import dev.ratectl.chain.offline.Squads;
import dev.ratectl.chain.offline.Submission;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.text.TextFile;
import dev.ratectl.shell.command.Failure;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.command.Option;
import dev.ratectl.shell.command.Value;
import dev.ratectl.shell.settings.PrivateFiles;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import dev.ratectl.shell.terminal.Text;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Handles an admin change that is not simply signed and sent: one that is signed with a given
 * blockhash or a durable nonce, or exported to a multisig.
 */
record Detour(AdminChange change, Invocation call, ChainConnection chain, Actor actor) {
  private static final Option<Boolean> SIGN_ONLY =
      Option.flag("sign-only", "Sign and print the transaction, and do not send it");
  private static final Option<Path> OUT =
      Option.of("out", "FILE", Value.FILE, "Like --sign-only, but write a file for `chain submit`");
  private static final Option<Blockhash> BLOCKHASH =
      Option.of(
          "blockhash",
          "HASH",
          Value.of(Blockhash::parse),
          "Sign offline with this blockhash; with --nonce, give the nonce's value");
  private static final Option<Address> NONCE =
      Option.of(
          "nonce",
          "ADDRESS",
          ChainConnection.ADDRESS,
          "Use this durable nonce account instead of a recent blockhash");
  static final Option<String> NONCE_AUTHORITY =
      Option.of(
          "nonce-authority",
          "KEY",
          Setting.KEYPAIR.option().value(),
          "The key that advances the nonce, if not the signer");
  private static final Option<Address> MULTISIG =
      Option.of(
          "multisig",
          "ADDRESS",
          ChainConnection.ADDRESS,
          "Print a message for this Squads v4 multisig to import");
  private static final Option<Long> VAULT_INDEX =
      Option.of("vault-index", "N", Value.number(0, 255), "Which of the multisig's vaults signs")
          .orElse("0");

  private static final int LARGEST_FILE = 64 * 1024;

  static final List<Option<?>> OPTIONS =
      List.of(
          ChainConnection.PRICE,
          SIGN_ONLY,
          OUT,
          BLOCKHASH,
          NONCE,
          NONCE_AUTHORITY,
          MULTISIG,
          VAULT_INDEX);

  static boolean isAsked(Invocation call) {
    return call.has(SIGN_ONLY)
        || call.has(OUT)
        || call.has(BLOCKHASH)
        || call.has(NONCE)
        || call.has(MULTISIG);
  }

  /** Checks that the options are consistent, and returns who signs and pays. */
  static Actor actor(Invocation call, ChainConnection chain) {
    needs(call, VAULT_INDEX, MULTISIG);
    needs(call, NONCE_AUTHORITY, NONCE);
    String reason = chain.memo();
    if (call.has(MULTISIG)) {
      for (Option<?> other : List.of(SIGN_ONLY, OUT, BLOCKHASH, NONCE, ChainConnection.PRICE)) {
        if (call.has(other)) {
          throw Failure.badInput(
              other.label()
                  + " cannot be used with --multisig, because Squads sets the blockhash, signs and"
                  + " sends the transaction.");
        }
      }
      Address vault = squads(call).vault();
      return new Actor(vault, vault, reason);
    }
    if (isAsked(call) && !call.has(NONCE) && !call.has(BLOCKHASH)) {
      throw Failure.badInput(
          "Signing ahead of time needs either --nonce ADDRESS, which is valid until it is"
              + " used (see `chain nonce create`), or --blockhash HASH, which is valid for"
              + " about a minute.");
    }
    return new Actor(chain.signer(), chain.feePayer(), reason);
  }

  private static void needs(Invocation call, Option<?> option, Option<?> other) {
    if (call.has(option) && !call.has(other)) {
      throw Failure.badInput(option.label() + " needs " + other.label() + ".");
    }
  }

  private static Squads squads(Invocation call) {
    return new Squads(call.get(MULTISIG), call.get(VAULT_INDEX).intValue());
  }

  Changed take() {
    Deployment deployment = new Deployment(chain.programId());
    if (call.has(MULTISIG)) {
      return export(deployment);
    }
    boolean sends = !call.has(SIGN_ONLY) && !call.has(OUT);
    call.find(OUT).ifPresent(Detour::checkReplaceable);
    Signer nonceAuthority = call.find(NONCE_AUTHORITY).map(chain::key).orElse(actor.authority());
    if (sends) {
      chain.announce();
      change.guard().accept(new Admin(chain.limiter()).plan(change.actions(), actor));
    } else if (call.has(BLOCKHASH)) {
      Target.of(call).announce("signing offline for the program " + deployment.program());
    } else {
      chain.announce();
      advise();
    }
    Presigning presigning =
        call.has(BLOCKHASH)
            ? new Presigning(call.get(BLOCKHASH), call.find(NONCE).orElse(null), nonceAuthority)
            : Presigning.onNonce(chain.rpc(), call.get(NONCE), nonceAuthority);
    Submission signed =
        Submission.of(presigning.sign(deployment, change.actions(), actor, chain.price()));
    return sends ? SignedChangeSubmitter.submit(call, chain, signed) : keep(signed);
  }

  private Changed keep(Submission signed) {
    AdminChange.confirm(chain, signed.actions(), text -> Submitted.words(text, signed));
    call.find(OUT)
        .ifPresent(file -> PrivateFiles.write(file.toAbsolutePath(), SignedFile.write(signed)));
    return Presigned.of(signed, call.find(OUT).orElse(null));
  }

  private Changed export(Deployment deployment) {
    Squads squads = squads(call);
    List<String> messages = squads.export(deployment, change.actions(), actor.reason());
    Target.of(call)
        .announce(
            "exporting for the vault " + squads.vault() + ": " + PlanText.order(change.actions()));
    if (chain.hasUrl()) {
      chain.rpc().allow(call.timeout());
      advise();
    }
    call.console()
        .note(
            "Nothing was sent. Import "
                + (messages.size() == 1 ? "it" : "each line")
                + " in Squads as base58.");
    return new Exported(false, null, squads.vault().toString(), messages.get(0), messages);
  }

  /**
   * Only warns if the change would fail now, because it may be meant for later, after the role has
   * moved to another key.
   */
  private void advise() {
    try {
      change.guard().accept(new Admin(chain.limiter()).plan(change.actions(), actor));
    } catch (ChainException e) {
      if (e.kind() != ChainException.Kind.FAILED
          || Set.of("interrupted", "wrong_cluster").contains(e.code())) {
        throw e;
      }
      call.console().warn("This change would fail if it were sent now. " + e.getMessage());
    }
  }

  /**
   * Signing again after a drill may replace the old signed file. A mistyped name must not overwrite
   * any other file, such as a key.
   */
  private static void checkReplaceable(Path file) {
    if (file.toString().equals("-")) {
      throw Failure.badInput(
          "--out needs a file name. To pipe the transaction, use --sign-only -o json.");
    }
    try {
      if (Files.exists(file) && !TextFile.read(file, LARGEST_FILE).isEmpty()) {
        read(file);
      }
    } catch (ChainException | RulesException e) {
      throw Failure.badInput(
          file
              + " exists and is not a signed change, so it was not overwritten. Choose another name.");
    }
  }

  static Submission read(Path file) {
    return SignedFile.read(TextFile.read(file, LARGEST_FILE), file.toString());
  }

  static Submission read(InputStream in) {
    return SignedFile.read(TextFile.read(in, "Standard input", LARGEST_FILE), "Standard input");
  }

  /** Only the messages go to standard output, so that they can be piped to a clipboard. */
  record Exported(
      boolean changed,
      @Nullable String signature,
      String vault,
      String message,
      List<String> messages)
      implements Changed {
    @Override
    public void describe(Text text) {
      text.data(String.join("\n", messages) + "\n");
    }
  }
}
