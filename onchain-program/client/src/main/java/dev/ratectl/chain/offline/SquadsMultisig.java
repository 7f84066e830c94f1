package dev.ratectl.chain.offline;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The account of a Squads v4 multisig. It holds the members, and never signs: its vaults do. */
record SquadsMultisig(List<Address> members) {
  static final Address PROGRAM = Address.parse("SQDS4ep65T869zMMBKyuUq6aD6EgTu8psMjkvj52pCf");

  /** The create key, config authority, threshold, time lock and two transaction indexes. */
  private static final int FIXED_FIELDS_BYTES = 32 + 32 + 2 + 4 + 8 + 8;

  private static final int MEMBER_BYTES = Address.SIZE + 1;

  static Optional<SquadsMultisig> read(Account account) {
    return account.owner().equals(PROGRAM)
        ? AnchorDiscriminators.readerAfter(AnchorDiscriminators.account("Multisig"), account.data())
            .map(in -> new SquadsMultisig(readMembers(in)))
        : Optional.empty();
  }

  private static List<Address> readMembers(ByteReader in) {
    var members = new ArrayList<Address>();
    try {
      in.bytes(FIXED_FIELDS_BYTES);
      if (in.bool()) {
        in.address(); // Skip the rent collector.
      }
      in.u8(); // Skip the bump.
      for (int left = in.u32(); left > 0 && in.remaining() >= MEMBER_BYTES; left--) {
        members.add(in.address());
        in.u8(); // Skip the permissions.
      }
      return members;
    } catch (IllegalArgumentException truncated) {
      return List.of();
    }
  }
}
