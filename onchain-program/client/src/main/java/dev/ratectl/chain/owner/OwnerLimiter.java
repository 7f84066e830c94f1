package dev.ratectl.chain.owner;

import static dev.ratectl.chain.transaction.AccountMeta.readOnly;
import static dev.ratectl.chain.transaction.AccountMeta.signer;
import static dev.ratectl.chain.transaction.AccountMeta.writable;
import static dev.ratectl.chain.transaction.AccountMeta.writableSigner;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.Decision;
import dev.ratectl.chain.limiter.Denial;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Execution;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.chain.send.RejectedException;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads, creates and consumes from the per-wallet limiters of a deployed owner-limiter. */
public final class OwnerLimiter {
  /**
   * The plan for setting a wallet's limit.
   *
   * @param before the wallet's current limit, if any
   * @param draft null if the wallet already has the requested limit
   */
  public record SetupPlan(@Nullable WalletQuota before, @Nullable Draft draft) {}

  private static final long RATE_LIMIT_EXCEEDED = 6000;
  private static final long INVALID_LIMITER = 6002;

  private final Sender sender;
  private final Reads reads;
  private final Address program;

  public OwnerLimiter(Sender sender, Address program) {
    this.sender = sender;
    this.reads = sender.rpc().reads();
    this.program = program;
  }

  private Address address(Address owner) {
    return program.derive("rate_limit".getBytes(UTF_8), owner.bytes());
  }

  /** Returns a wallet's limiter. If there is none, the exception says how to create one. */
  public RateLimitAccount account(Address owner) {
    return find(owner)
        .orElseThrow(
            () ->
                ChainException.failed(
                    "no_limiter", owner + " has no limiter. Create one with `limiter init`."));
  }

  /** The lamports that a new limiter's account must hold. */
  public long rent() {
    return reads.rent(RateLimitAccount.SIZE);
  }

  /**
   * Plans a wallet's limiter. The owner does not need to sign for a new one.
   *
   * @param payer pays the rent, and must be the owner if {@code replace} is set
   * @param replace whether an unused limiter with a different limit may be closed first
   */
  public SetupPlan plan(
      Address owner, WalletQuota quota, boolean replace, Signer payer, Signer feePayer) {
    if (replace && !owner.equals(payer.address())) {
      throw ChainException.badInput(
          "Only its owner can replace a limiter. Give the key of " + owner + " with --keypair.");
    }
    Draft draft = Draft.of(feePayer).signedBy(payer);
    Instruction initialize = initialize(owner, quota, payer.address());

    RateLimitAccount existing = find(owner).orElse(null);
    if (existing == null) {
      return new SetupPlan(null, draft.with(initialize));
    }
    if (existing.quota().equals(quota)) {
      return new SetupPlan(quota, null);
    }
    String found = owner + " already has a limiter of " + existing.quota() + ". Nothing changed. ";
    if (existing.isFinal()) {
      throw ChainException.failed(
          "limiter_final",
          found
              + "It has allowed a request, which makes it final. A different limit needs"
              + " another wallet.");
    }
    if (!replace) {
      throw ChainException.failed(
          "limiter_exists", found + "It was never used, so its owner can add --replace.");
    }
    return new SetupPlan(existing.quota(), draft.with(decline(owner)).with(initialize));
  }

  /** Builds the transaction for one request, to pass to {@link #check} or {@link #simulate}. */
  public Draft request(Signer owner, Signer feePayer) {
    return Draft.of(feePayer, checkRequest(owner.address())).signedBy(owner);
  }

  /**
   * Builds the transaction for one request that can accept no terms but the expected ones.
   *
   * <p>An unused limiter may have been replaced since it was read, and {@code check_request}
   * accepts whatever it finds. So the transaction first closes the limiter and creates it again on
   * the expected terms. Its lamports go back to it, which leaves the owner's balance as it was.
   *
   * @param found the owner's limiter, as {@link #account} returned it
   * @throws ChainException if that limiter has other terms
   */
  public Draft request(
      Signer owner, Signer feePayer, RateLimitAccount found, WalletQuota expected) {
    if (!found.quota().equals(expected)) {
      throw unexpectedTerms(found, expected);
    }
    if (found.isFinal()) {
      return request(owner, feePayer);
    }
    Address wallet = owner.address();
    return Draft.of(
            feePayer,
            decline(wallet),
            NativeInstructions.transfer(wallet, found.address(), found.lamports()),
            initialize(wallet, expected, feePayer.address()),
            checkRequest(wallet))
        .signedBy(owner);
  }

  /** Whether a first request failed because another one came first and made the terms final. */
  public static boolean wasAlreadyFinal(RejectedException rejection) {
    return rejection.number().orElse(0) == INVALID_LIMITER;
  }

  private static ChainException unexpectedTerms(RateLimitAccount found, WalletQuota expected) {
    String next =
        found.isFinal()
            ? "Its terms are final, so different ones need another wallet."
            : "Anyone may have created it. Replace it with `limiter init --limit "
                + expected.limit()
                + " --window-duration "
                + expected.windowDuration()
                + " --replace`.";
    return ChainException.failed(
        "unexpected_terms",
        "The limiter of "
            + found.owner()
            + " allows "
            + found.quota()
            + ", not the expected "
            + expected
            + ". No request was spent. "
            + next);
  }

  /** Consumes one request. A denial is returned as a decision, not thrown. */
  public Decision check(Draft request) {
    long start = System.nanoTime();
    try {
      Receipt receipt = sender.send(request);
      return allowed(receipt.signature(), receipt.execution(), start);
    } catch (RejectedException e) {
      return denied(e, start);
    }
  }

  /** Returns the decision that {@link #check} would return now, without consuming anything. */
  public Decision simulate(Draft request) {
    long start = System.nanoTime();
    try {
      return allowed(null, sender.simulate(request), start);
    } catch (RejectedException e) {
      return denied(e, start);
    }
  }

  private Decision allowed(@Nullable Signature signature, Execution run, long start) {
    return new Decision.Allowed(
        signature, run.fee(), run.unitsOf(program), Duration.ofNanos(System.nanoTime() - start));
  }

  private static Decision denied(RejectedException rejection, long start) {
    if (rejection.number().orElse(0) != RATE_LIMIT_EXCEEDED) {
      throw rejection;
    }
    return new Decision.Denied(
        Denial.RATE_LIMIT_EXCEEDED,
        rejection.landed().orElse(null),
        Duration.ofNanos(System.nanoTime() - start));
  }

  /**
   * Anyone can send lamports to an address, so an account is a limiter only if the program owns it.
   */
  private Optional<RateLimitAccount> find(Address owner) {
    Optional<Account> account =
        reads.account(address(owner)).filter(found -> found.owner().equals(program));
    if (account.isEmpty() && reads.head(program, 0).filter(Account::executable).isEmpty()) {
      throw ChainException.failed(
          "not_deployed",
          "There is no program at "
              + program
              + " on "
              + sender.rpc().cluster()
              + ". Check --limiter-program-id and --url, or run `program deploy --name owner-limiter`.");
    }
    return account.map(RateLimitAccount::read);
  }

  private Instruction initialize(Address owner, WalletQuota quota, Address payer) {
    return instruction(
        AnchorDiscriminators.instruction("initialize_limiter")
            .u64(quota.limit().longValue())
            .u64(quota.windowDuration()),
        writableSigner(payer),
        readOnly(owner),
        writable(address(owner)),
        readOnly(NativeInstructions.SYSTEM));
  }

  private Instruction decline(Address owner) {
    return instruction(
        AnchorDiscriminators.instruction("decline_limiter"),
        writableSigner(owner),
        writable(address(owner)));
  }

  private Instruction checkRequest(Address owner) {
    return instruction(
        AnchorDiscriminators.instruction("check_request"), signer(owner), writable(address(owner)));
  }

  private Instruction instruction(ByteWriter data, AccountMeta... accounts) {
    return new Instruction(program, List.of(accounts), data.toBytes());
  }
}
