package dev.ratectl.chain.offline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.admin.Plan;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.limiter.RateLimiter;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Execution;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.transaction.Blockhash;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import org.p2p.solanaj.utils.Base58;

/** A vault of a Squads v4 multisig. */
public record SquadsVault(Address multisig, int vaultIndex) {

  /**
   * The bytes to reserve, because Squads wraps the message in its own transaction, which must also
   * fit the size limit.
   */
  private static final int WRAPPER_BYTES = 300;

  /** Enough to pay a fee and stay rent-exempt. */
  private static final long MIN_FEE_PAYER_LAMPORTS = 2_000_000;

  /** Returns the address that signs for the multisig. This is the address to make admin. */
  public Address vault() {
    return SquadsMultisig.PROGRAM.derive(
        "multisig".getBytes(UTF_8),
        multisig.bytes(),
        "vault".getBytes(UTF_8),
        new byte[] {(byte) vaultIndex});
  }

  /**
   * Returns messages that Squads can import: legacy messages in base58, with the vault as their
   * only signer. They have no compute budget, which cannot be set through CPI, and no blockhash,
   * which Squads supplies.
   */
  public List<String> export(Deployment deployment, List<Action> actions, @Nullable String reason) {
    Actor actor = new Actor(vault(), vault(), reason);
    return exportInstructions(new AdminInstructions(deployment).encode(actions, actor), reason);
  }

  /** Like {@link #export}, for any instructions that the vault signs. */
  @ApiStatus.Internal
  public List<String> exportInstructions(List<Instruction> instructions, @Nullable String reason) {
    return Draft.of(vault()).withMemo(reason).pack(instructions, WRAPPER_BYTES).stream()
        .map(draft -> Base58.encode(draft.compile(List.of(), Blockhash.NONE).bytes()))
        .toList();
  }

  /**
   * Simulates a plan whose actor is the vault. In Squads a member pays the fee, so the vault needs
   * SOL only for the rent of new accounts. A simulation verifies no signature, so any wallet with
   * SOL can stand in for that member.
   *
   * @return the fee in lamports, or empty if no known wallet could stand in
   */
  public OptionalLong simulate(RateLimiter limiter, Plan plan) {
    Reads reads = limiter.sender().rpc().reads();
    long balance = reads.balance(vault());
    if (balance < plan.rent()) {
      throw ChainException.failed(
          "insufficient_funds",
          "The new accounts need "
              + Lamports.asSol(plan.rent())
              + " in rent, which the vault "
              + vault()
              + " pays. It has "
              + Lamports.asSol(balance)
              + ". Send it SOL first.");
    }
    Optional<Address> standIn =
        balance >= plan.rent() + MIN_FEE_PAYER_LAMPORTS
            ? Optional.of(vault())
            : findFeePayer(limiter, plan);
    if (standIn.isEmpty()) {
      return OptionalLong.empty();
    }
    var instructions = new ArrayList<Instruction>();
    plan.drafts().forEach(draft -> instructions.addAll(draft.instructions()));
    Draft empty = Draft.of(standIn.get()).signedBy(vault()).withMemo(plan.drafts().get(0).memo());
    return OptionalLong.of(
        limiter.sender().simulateAll(empty.pack(instructions)).stream()
            .mapToLong(Execution::fee)
            .sum());
  }

  private Optional<Address> findFeePayer(RateLimiter limiter, Plan plan) {
    Reads reads = limiter.sender().rpc().reads();
    var candidates = new ArrayList<Address>();

    reads
        .account(multisig)
        .flatMap(SquadsMultisig::read)
        .ifPresent(found -> candidates.addAll(found.members()));
    limiter.upgradeAuthority().ifPresent(candidates::add);
    if (plan.before() != null) {
      candidates.add(plan.before().admin());
      Optional.ofNullable(plan.before().guardian()).ifPresent(candidates::add);
    }
    candidates.removeIf(vault()::equals);
    return reads.accounts(candidates).stream()
        .flatMap(Optional::stream)
        .filter(
            account ->
                account.owner().equals(NativeInstructions.SYSTEM)
                    && account.data().length == 0
                    && account.lamports() >= MIN_FEE_PAYER_LAMPORTS)
        .map(Account::address)
        .findFirst();
  }
}
