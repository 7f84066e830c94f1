package dev.ratectl.rules.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/**
 * A set of CIDR blocks that is searched in logarithmic time.
 *
 * @hidden
 */
@ApiStatus.Internal
public final class CidrSet {
  private final Cidr[] blocks;
  private final ClientAddress[] starts;

  public CidrSet(Collection<Cidr> all) {
    // Two blocks are either disjoint or nested, so the outermost ones never overlap.
    List<Cidr> outermost = new ArrayList<>();
    for (Cidr block : new TreeSet<>(all)) {
      if (outermost.isEmpty() || !outermost.get(outermost.size() - 1).contains(block.network())) {
        outermost.add(block);
      }
    }
    blocks = outermost.toArray(new Cidr[0]);
    starts = new ClientAddress[blocks.length];
    for (int i = 0; i < blocks.length; i++) {
      starts[i] = blocks[i].network();
    }
  }

  /** Returns the widest block that contains the address, or null. */
  public @Nullable Cidr find(ClientAddress address) {
    if (blocks.length == 0) {
      return null;
    }
    int found = Arrays.binarySearch(starts, address);
    int before = found >= 0 ? found : -found - 2;
    return before >= 0 && blocks[before].contains(address) ? blocks[before] : null;
  }

  public boolean contains(ClientAddress address) {
    return find(address) != null;
  }
}
