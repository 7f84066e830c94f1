package dev.ratectl.chain.ledger;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.ExternalSigner;
import dev.ratectl.chain.keys.KeySource;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.transaction.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The signer {@code usb://ledger}. The device is open only during a request, and is found again for
 * each, because its path changes whenever it is plugged in or an app starts.
 */
public final class LedgerSigner extends ExternalSigner {
  /** The person who holds the device. */
  public interface Approver {
    void note(String text);

    /** Shows the transaction, and then runs {@code approval}, which may take any time. */
    Signature ask(Address signer, TransactionSummary transaction, Supplier<Signature> approval);
  }

  /** A usable device. As in the Solana CLI, its wallet ID is its key at 44'/501'. */
  private record Device(String path, Address walletId) {}

  private static final int VENDOR_ID = 0x2c97;

  /** Some systems report no usage page, and others no interface number. */
  private static final int COMMAND_USAGE_PAGE = 0xffa0;

  private static final int COMMAND_INTERFACE = 0;

  private final HidBus bus;
  private final KeySource.Ledger source;
  private final Approver approver;

  private LedgerSigner(Address address, HidBus bus, KeySource.Ledger source, Approver approver) {
    super(address, "The Ledger", approver::note);
    this.bus = bus;
    this.source = source;
    this.approver = approver;
  }

  /** Finds the device and reads the public key, which needs no approval. */
  public static LedgerSigner open(HidBus bus, KeySource.Ledger source, Approver approver) {
    Device device = find(bus, source);
    try (SolanaApp app = SolanaApp.open(bus, device.path())) {
      var sameDevice = new KeySource.Ledger(device.walletId(), source.indexes());
      return new LedgerSigner(app.publicKey(source.indexes()), bus, sameDevice, approver);
    }
  }

  @Override
  protected Signature requestSignature(byte[] message) {
    try (SolanaApp app = SolanaApp.open(bus, find(bus, source).path())) {
      return approver.ask(
          address(),
          TransactionSummary.of(Message.decode(message)),
          () -> app.sign(source.indexes(), message));
    }
  }

  @Override
  public boolean needsApproval() {
    return true;
  }

  /** A device that cannot be used matters only if no other one matches. */
  private static Device find(HidBus bus, KeySource.Ledger source) {
    var usable = new ArrayList<Device>();
    var failures = new ArrayList<ChainException>();
    for (String path : commandPaths(bus)) {
      try (SolanaApp app = SolanaApp.open(bus, path)) {
        usable.add(new Device(path, app.publicKey(List.of())));
      } catch (ChainException e) {
        failures.add(e);
      }
    }
    List<Device> matches =
        usable.stream()
            .filter(
                device -> source.walletId() == null || device.walletId().equals(source.walletId()))
            .toList();
    if (matches.size() > 1 && source.walletId() == null) {
      throw ChainException.badInput(
          "Several Ledgers are connected. Name one of them: " + uris(matches, source) + ".");
    }
    if (!matches.isEmpty()) {
      return matches.get(0);
    }
    if (!failures.isEmpty()) {
      throw failures.get(0);
    }
    throw ChainException.failed(
        "ledger_not_found",
        usable.isEmpty()
            ? "No Ledger is connected. Plug it in, unlock it and open the Solana app."
            : "The Ledger "
                + source.walletId()
                + " is not connected. Plug it in, or use one that is: "
                + uris(usable, source)
                + ".");
  }

  private static List<String> commandPaths(HidBus bus) {
    return bus.interfaces(VENDOR_ID).stream()
        .filter(
            found -> found.usagePage() == COMMAND_USAGE_PAGE || found.number() == COMMAND_INTERFACE)
        .map(HidBus.Interface::path)
        .distinct()
        .toList();
  }

  private static String uris(List<Device> devices, KeySource.Ledger source) {
    return devices.stream()
        .map(device -> new KeySource.Ledger(device.walletId(), source.indexes()).portableText())
        .collect(Collectors.joining(" or "));
  }
}
