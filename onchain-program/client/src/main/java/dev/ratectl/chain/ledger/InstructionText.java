package dev.ratectl.chain.ledger;

import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.loader.UpgradeableLoader;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.Optional;

/** Puts each instruction that ratectl can ask a Ledger to sign into a verb phrase. */
final class InstructionText {
  private InstructionText() {}

  static boolean isNative(Address program) {
    return program.equals(NativeInstructions.SYSTEM) || program.equals(UpgradeableLoader.ID);
  }

  static String of(Instruction call) {
    if (call.program().equals(NativeInstructions.SYSTEM)) {
      return ofSystemProgram(call);
    }
    if (call.program().equals(UpgradeableLoader.ID)) {
      return ofLoader(call);
    }
    return new AdminInstructions(new Deployment(call.program()))
        .decode(call)
        .map(signed -> signed.action().describe())
        .orElseGet(() -> ofClientCall(call));
  }

  private static String ofSystemProgram(Instruction call) {
    var data = new ByteReader(call.data());
    return switch (data.u32()) {
      case 0 -> "create the account " + call.account(1) + " with " + Lamports.asSol(data.u64());
      case 1 -> "assign the account " + call.account(0) + " to the program " + data.address();
      case 2 ->
          "send "
              + Lamports.asSol(data.u64())
              + " from "
              + call.account(0)
              + " to "
              + call.account(1);
      case 4 -> "use up the current value of the nonce " + call.account(0);
      case 6 -> "make " + call.account(0) + " a nonce that " + data.address() + " controls";
      case 8, 9 -> "create the account " + call.account(0);
      default -> unknown(call);
    };
  }

  private static String ofLoader(Instruction call) {
    var data = new ByteReader(call.data());
    return switch (data.u32()) {
      case 0 -> "make " + call.account(0) + " a buffer that " + call.account(1) + " can write to";
      case 1 -> "write code into the buffer " + call.account(0);
      case 2 ->
          "deploy the program "
              + call.account(2)
              + " from the buffer "
              + call.account(3)
              + ", with the upgrade authority "
              + call.account(7);
      case 3 -> "upgrade the program " + call.account(1) + " from the buffer " + call.account(2);
      case 4 ->
          call.accounts().size() > 2
              ? "make " + call.account(2) + " the authority over the code in " + call.account(0)
              : "permanently remove the authority over the code in " + call.account(0);
      case 5 -> "close the buffer " + call.account(0) + ", and refund it to " + call.account(1);
      case 6 -> "extend the program " + call.account(1) + " by " + data.u32() + " bytes";
      default -> unknown(call);
    };
  }

  private static String ofClientCall(Instruction call) {
    if (arguments("register_client", call).isPresent()) {
      return "register " + call.account(2);
    }
    if (arguments("consume_request", call).isPresent()) {
      return "spend a request of " + call.account(2);
    }
    if (arguments("check_request", call).isPresent()) {
      return "spend a request of " + call.account(0);
    }
    if (arguments("decline_limiter", call).isPresent()) {
      return "close the unused limiter of " + call.account(0);
    }
    return arguments("initialize_limiter", call)
        .map(
            data ->
                "create a limiter of %s requests per %d seconds for %s"
                    .formatted(Long.toUnsignedString(data.u64()), data.u64(), call.account(1)))
        .orElseGet(() -> unknown(call));
  }

  private static Optional<ByteReader> arguments(String name, Instruction call) {
    return AnchorDiscriminators.readerAfter(
        AnchorDiscriminators.instruction(name).toBytes(), call.data());
  }

  private static String unknown(Instruction call) {
    return "call " + call.program() + " with an instruction that ratectl cannot read";
  }
}
