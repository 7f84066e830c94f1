package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.ledger.HidBus;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;

/** The bus that commands find in tests. A {@link SimulatedLedger} is on it until it is closed. */
public final class SimulatedHidBus implements HidBus {
  static final List<SimulatedLedger> PLUGGED_IN = new CopyOnWriteArrayList<>();

  @Override
  public List<Interface> interfaces(int vendorId) {
    var found = new ArrayList<Interface>();
    for (int i = 0; vendorId == 0x2c97 && i < PLUGGED_IN.size(); i++) {
      found.add(new Interface("fido", 1, 0xf1d0));
      found.add(new Interface("/dev/hidraw" + i, 0, 0xffa0));
    }
    return found;
  }

  @Override
  public Optional<Connection> open(String path) {
    return PLUGGED_IN.get(Integer.parseInt(path.replace("/dev/hidraw", ""))).connect();
  }
}
