package dev.ratectl.chain.admin;

import static dev.ratectl.chain.transaction.AccountMeta.readOnly;
import static dev.ratectl.chain.transaction.AccountMeta.signer;
import static dev.ratectl.chain.transaction.AccountMeta.writable;
import static dev.ratectl.chain.transaction.AccountMeta.writableSigner;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.limiter.Limits;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.transaction.AccountMeta;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.chain.transaction.Instruction;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * Encodes actions as instructions, and decodes instructions back into actions.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class AdminInstructions {
  /** An action, and the address whose signature authorises it. */
  public record SignedAction(Action action, Address authority) {}

  private static final List<String> NAMES =
      List.of(
          "initialize",
          "set_limits",
          "set_paused",
          "set_blocked",
          "reset_client",
          "set_guardian",
          "propose_admin",
          "accept_admin",
          "reclaim_admin");

  private final Deployment deployment;

  public AdminInstructions(Deployment deployment) {
    this.deployment = deployment;
  }

  /**
   * Returns the instructions for these actions. The fee payer also pays the rent of any bucket that
   * is created to block a wallet.
   */
  public List<Instruction> encode(List<Action> actions, Actor actor) {
    Address authority = actor.authority().address();
    var instructions = new ArrayList<Instruction>();
    for (Action action : actions) {
      action.check();
      if (action instanceof Action.Initialize init) {
        instructions.addAll(initialize(init.limits(), authority));
      } else {
        instructions.add(encodeAction(action, authority, actor.feePayer().address()));
      }
    }
    return instructions;
  }

  /**
   * The original {@code initialize} instruction takes no mode and always uses a fixed window, so
   * any other mode is set by a second instruction.
   */
  private List<Instruction> initialize(Limits limits, Address admin) {

    Instruction initialize =
        instruction(
            AnchorDiscriminators.instruction("initialize")
                .u64(limits.maxRequests())
                .u64(limits.windowSeconds())
                .u64(limits.burstLimit()),
            writable(deployment.config()),
            writableSigner(admin),
            readOnly(NativeInstructions.SYSTEM));
    var mode = new Action.SetLimits(new LimitChange(null, null, null, limits.mode()));
    return limits.mode() == Mode.FIXED_WINDOW
        ? List.of(initialize)
        : List.of(initialize, encodeAction(mode, admin, admin));
  }

  private Instruction encodeAction(Action action, Address authority, Address payer) {
    AccountMeta config = writable(deployment.config());
    if (action instanceof Action.SetPaused set) {
      return instruction(
          AnchorDiscriminators.instruction("set_paused").bool(set.paused()),
          config,
          signer(authority));
    } else if (action instanceof Action.SetLimits set) {
      return instruction(setLimits(set.change()), config, signer(authority));
    } else if (action instanceof Action.SetBlocked set) {
      return instruction(
          AnchorDiscriminators.instruction("set_blocked").bool(set.blocked()),
          readOnly(deployment.config()),
          writable(deployment.bucket(set.wallet())),
          signer(authority),
          readOnly(set.wallet()),
          writableSigner(payer),
          readOnly(NativeInstructions.SYSTEM));
    } else if (action instanceof Action.Reset reset) {
      return instruction(
          AnchorDiscriminators.instruction("reset_client"),
          readOnly(deployment.config()),
          writable(deployment.bucket(reset.wallet())),
          signer(authority),
          readOnly(reset.wallet()));
    } else if (action instanceof Action.SetGuardian set) {
      return instruction(roleData("set_guardian", set.guardian()), config, signer(authority));
    } else if (action instanceof Action.ProposeAdmin propose) {
      return instruction(roleData("propose_admin", propose.successor()), config, signer(authority));
    } else if (action instanceof Action.AcceptAdmin) {
      return instruction(
          AnchorDiscriminators.instruction("accept_admin"), config, signer(authority));
    }
    return instruction(
        AnchorDiscriminators.instruction("reclaim_admin"),
        config,
        signer(authority),
        readOnly(deployment.programData()));
  }

  private static ByteWriter roleData(String name, @Nullable Address holder) {

    return AnchorDiscriminators.instruction(name).address(holder == null ? Address.ZERO : holder);
  }

  private static ByteWriter setLimits(LimitChange change) {

    ByteWriter data = AnchorDiscriminators.instruction("set_limits");
    for (Long value :
        Arrays.asList(change.maxRequests(), change.windowSeconds(), change.burstLimit())) {
      if (value == null) {
        data.bool(false);
      } else {
        data.bool(true).u64(value);
      }
    }
    Mode mode = change.mode();
    return mode == null ? data.bool(false) : data.bool(true).u8(mode.toByte());
  }

  private Instruction instruction(ByteWriter data, AccountMeta... accounts) {
    var all = new ArrayList<>(List.of(accounts));
    all.add(readOnly(deployment.adminLog()));
    return new Instruction(deployment.program(), all, data.toBytes());
  }

  /**
   * Returns the action, if this is one of the admin instructions that ratectl sends to this
   * program.
   */
  public Optional<SignedAction> decode(Instruction instruction) {
    if (!instruction.program().equals(deployment.program())) {
      return Optional.empty();
    }
    try {
      for (String name : NAMES) {
        Optional<ByteReader> in =
            AnchorDiscriminators.readerAfter(
                AnchorDiscriminators.instruction(name).toBytes(), instruction.data());
        if (in.isPresent()) {
          Action action = readAction(name, in.get(), instruction);
          boolean onBucket = action instanceof Action.SetBlocked || action instanceof Action.Reset;
          return Optional.of(new SignedAction(action, instruction.account(onBucket ? 2 : 1)));
        }
      }
      return Optional.empty();
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return Optional.empty(); // The data or an account is missing, so the program rejects it too.
    }
  }

  private static Action readAction(String name, ByteReader in, Instruction instruction) {
    return switch (name) {
      case "initialize" ->
          new Action.Initialize(new Limits(in.u64(), in.u64(), in.u64(), Mode.FIXED_WINDOW));
      case "set_limits" ->
          new Action.SetLimits(
              new LimitChange(
                  readOptionalU64(in),
                  readOptionalU64(in),
                  readOptionalU64(in),
                  in.bool() ? Mode.ofByte(in.u8()) : null));
      case "set_paused" -> new Action.SetPaused(in.bool());
      case "set_blocked" -> new Action.SetBlocked(instruction.account(3), in.bool());
      case "reset_client" -> new Action.Reset(instruction.account(3));
      case "set_guardian" -> new Action.SetGuardian(GlobalConfig.holder(in.address()));
      case "propose_admin" -> new Action.ProposeAdmin(GlobalConfig.holder(in.address()));
      case "accept_admin" -> new Action.AcceptAdmin();
      default -> new Action.ReclaimAdmin();
    };
  }

  private static @Nullable Long readOptionalU64(ByteReader in) {
    return in.bool() ? in.u64() : null;
  }
}
