package dev.ratectl.chain.limiter;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.List;

/** The rate-limiter program at one address, and the addresses that are derived from it. */
public final class Deployment {
  private static final Address LOADER =
      Address.parse("BPFLoaderUpgradeab1e11111111111111111111111");

  private final Address program;
  private final Address config;
  private final Address adminLog;

  public Deployment(Address program) {
    this.program = program;
    config = program.derive("global-config".getBytes(UTF_8));
    adminLog = program.derive("admin-log".getBytes(UTF_8));
  }

  public Address program() {
    return program;
  }

  public Address config() {
    return config;
  }

  /**
   * An address with no account. Admin instructions include it, so that nodes index them separately
   * from client requests.
   */
  public Address adminLog() {
    return adminLog;
  }

  public Address bucket(Address wallet) {
    return program.derive("client-bucket".getBytes(UTF_8), wallet.bytes());
  }

  /** Where the loader keeps the program's code and its upgrade authority. */
  public Address programData() {
    return LOADER.derive(program.bytes());
  }

  public Instruction register(Address client) {
    return new Instruction(
        program,
        List.of(
            AccountMeta.readOnly(config),
            AccountMeta.writable(bucket(client)),
            AccountMeta.writableSigner(client),
            AccountMeta.readOnly(NativeInstructions.SYSTEM)),
        AnchorDiscriminators.instruction("register_client").toBytes());
  }

  public Instruction consume(Address client) {
    return new Instruction(
        program,
        List.of(
            AccountMeta.readOnly(config),
            AccountMeta.writable(bucket(client)),
            AccountMeta.signer(client)),
        AnchorDiscriminators.instruction("consume_request").toBytes());
  }
}
