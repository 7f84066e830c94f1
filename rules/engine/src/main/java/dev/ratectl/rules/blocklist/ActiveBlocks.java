package dev.ratectl.rules.blocklist;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.incident.Incident;
import dev.ratectl.rules.incident.IncidentState;
import dev.ratectl.rules.incident.Incidents;
import dev.ratectl.rules.incident.Subject;
import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import dev.ratectl.rules.model.RequestValues;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that blocks callers at one moment: the single blocks and the block lists. The entries
 * of the lists are read on first use, and a plane reads each version of a list only once.
 */
public final class ActiveBlocks {
  private final IncidentState incidents;
  private final BlockLists source;
  private final BlockListCatalogue catalogue;
  private final boolean knowsLists;
  private final Set<String> warnings = new LinkedHashSet<>();
  private @Nullable LoadedBlockLists loaded;
  private @Nullable RulesException failure;

  private ActiveBlocks(
      IncidentState incidents, BlockLists source, Future<BlockLists.Reading> lists) {
    this.incidents = incidents;
    this.source = source;
    incidents.warning().ifPresent(warnings::add);
    BlockListCatalogue newest = BlockListCatalogue.NONE;
    try {
      BlockLists.Reading reading = await(lists);
      newest = reading.newest();
      Optional.ofNullable(reading.disagreement()).ifPresent(warnings::add);
      // An unreachable MongoDB needs only one warning.
      if (warnings.isEmpty() && reading.mongoFailure() != null) {
        warnings.add(reading.mongoFailure());
      }
    } catch (RulesException e) {
      noteFailure(e);
    }
    catalogue = newest;
    knowsLists = failure == null;
  }

  /** Reads both at the same time, so that an unreachable MongoDB is waited for only once. */
  public static ActiveBlocks read(Incidents incidents, BlockLists lists) {
    return read(incidents::state, lists, false);
  }

  /** Like {@link #read}, but also gives each store what it has lost. */
  public static ActiveBlocks restore(Incidents incidents, BlockLists lists) {
    return read(incidents::restore, lists, true);
  }

  private static ActiveBlocks read(
      Supplier<IncidentState> incidents, BlockLists lists, boolean repair) {
    FutureTask<BlockLists.Reading> reading = new FutureTask<>(() -> lists.read(repair));
    Thread thread = new Thread(reading, "ratectl-lists");
    thread.setDaemon(true);
    thread.start();
    try {
      return new ActiveBlocks(incidents.get(), lists, reading);
    } finally {
      reading.cancel(true);
    }
  }

  /** Returns the pause, and the single blocks of addresses and users. */
  public IncidentState incidents() {
    return incidents;
  }

  /** Returns false if {@link #lists} is empty only because they could not be read. */
  public boolean knowsLists() {
    return knowsLists;
  }

  /** Returns the lists that are in effect, by name. It reads no entries. */
  public List<BlockList> lists() {
    return catalogue.activeAt(incidents.now()).stream()
        .filter(list -> !list.isSingleBlock())
        .toList();
  }

  /** Returns the single blocks, with those of headers, newest first. It reads no entries. */
  public List<Incident> singleBlocks() {
    Stream<Incident> headers =
        catalogue.activeAt(incidents.now()).stream()
            .filter(BlockList::isSingleBlock)
            .map(list -> list.blockOn(new Subject.Header(list.name())));
    return Stream.concat(incidents.blocks().stream(), headers)
        .sorted(Comparator.comparingLong(Incident::sequence).reversed())
        .toList();
  }

  /**
   * Returns the blocks that stop this user or header, or every address of this network. Each has
   * the {@link Incident#list} that it is an entry of, unless it is a single block.
   */
  public List<Incident> covering(Subject subject) {
    return incidents.with(this::load).covering(subject);
  }

  /** Returns the blocks that stop a request from this address or this user. */
  public List<Incident> blocksOn(@Nullable ClientAddress address, @Nullable String user) {
    return incidents.with(this::load).blocksOn(address, user);
  }

  /** Returns the blocks that stop a request with these headers. */
  public List<Incident> blocksOn(RequestValues headers) {
    return load().onHeaders(headers, incidents.now());
  }

  /** Returns the blocks that stop only a part of this network. It visits every block. */
  public List<Incident> inside(Cidr network) {
    Stream<Incident> single =
        incidents.blocks().stream()
            .filter(
                block ->
                    block.subject() instanceof Subject.Network other
                        && network.covers(other.block())
                        && !network.equals(other.block()));
    return Stream.concat(single, load().inside(network, incidents.now()).stream()).toList();
  }

  /** Returns the entries of one of the {@link #lists}. */
  public List<Incident> entriesOf(BlockList list) {
    return source.entries(list).subjects().map(list::blockOn).toList();
  }

  /** Returns a state whose look-ups cover the lists. It fails if a list cannot be read. */
  public synchronized IncidentState complete() {
    LoadedBlockLists lists = load();
    if (failure != null) {
      throw failure;
    }
    return incidents.with(() -> lists);
  }

  /** Like {@link #complete}, but reads no list under a pause, which decides every request. */
  public IncidentState forDecisions() {
    return incidents.pause().isPresent() ? incidents : complete();
  }

  /**
   * Returns why the answers so far may be incomplete, or differ between the stores. Call it last.
   */
  public synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  private synchronized LoadedBlockLists load() {
    LoadedBlockLists lists = loaded;
    if (lists == null) {
      lists = source.load(catalogue.withoutEnded(incidents.now()));
      loaded = lists;
      Optional.ofNullable(lists.failure()).ifPresent(this::noteFailure);
    }
    return lists;
  }

  private void noteFailure(RulesException e) {
    failure = e;
    warnings.add(
        "Not every block list could be read, so more callers may be blocked than are shown. "
            + e.getMessage());
  }

  private static BlockLists.Reading await(Future<BlockLists.Reading> reading) {
    try {
      return reading.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw RulesException.failed("interrupted", "Interrupted.");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }
}
