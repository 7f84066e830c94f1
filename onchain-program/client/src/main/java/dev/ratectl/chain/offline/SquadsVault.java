package dev.ratectl.chain.offline;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.Actor;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.transaction.Blockhash;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p2p.solanaj.utils.Base58;

/** A vault of a Squads v4 multisig. */
public record SquadsVault(Address multisig, int vaultIndex) {
  private static final Address PROGRAM =
      Address.parse("SQDS4ep65T869zMMBKyuUq6aD6EgTu8psMjkvj52pCf");

  /**
   * The bytes to reserve, because Squads wraps the message in its own transaction, which must also
   * fit the size limit.
   */
  private static final int WRAPPER_BYTES = 300;

  /** Returns the address that signs for the multisig. This is the address to make admin. */
  public Address vault() {
    return PROGRAM.derive(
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
    return actor
        .emptyDraft()
        .pack(new AdminInstructions(deployment).encode(actions, actor), WRAPPER_BYTES)
        .stream()
        .map(draft -> Base58.encode(draft.compile(List.of(), Blockhash.NONE).bytes()))
        .toList();
  }
}
