package dev.ratectl.chain.limiter;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.rpc.ClusterClock;
import dev.ratectl.chain.rpc.Reads;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.send.Execution;
import dev.ratectl.chain.send.Receipt;
import dev.ratectl.chain.send.RejectedException;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.transaction.ByteReader;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/** Reads a deployed rate-limiter, and registers and consumes as one of its clients. */
public final class RateLimiter {
  private static final int AUTHORITY_FLAG_OFFSET = 12;
  private static final int PROGRAM_DATA_HEADER = 45;

  private final Sender sender;
  private final Reads reads;
  private final Deployment deployment;

  public RateLimiter(Sender sender, Address program) {
    this.sender = sender;
    this.reads = sender.rpc().reads();
    this.deployment = new Deployment(program);
  }

  public Sender sender() {
    return sender;
  }

  public Deployment deployment() {
    return deployment;
  }

  /**
   * Returns the configuration. If there is none, the exception says whether the program is
   * deployed.
   */
  public GlobalConfig config() {
    return findConfig().orElseThrow(this::notInitialized);
  }

  /** Returns the configuration, or empty if the program is deployed but not initialised. */
  public Optional<GlobalConfig> findConfig() {
    return parseConfig(reads.account(deployment.config()));
  }

  /**
   * Returns the key that can replace the code and reclaim the admin role, or empty if the program
   * is final.
   */
  public Optional<Address> upgradeAuthority() {
    return reads
        .head(deployment.programData(), PROGRAM_DATA_HEADER)
        .filter(account -> account.data().length == PROGRAM_DATA_HEADER)
        .flatMap(
            account -> {
              var in = new ByteReader(account.data());
              in.bytes(AUTHORITY_FLAG_OFFSET);
              return in.bool() ? Optional.of(in.address()) : Optional.empty();
            });
  }

  /**
   * Returns the cluster's time, in seconds since 1970. Windows use it instead of the local clock.
   */
  public long now() {
    return ClusterClock.now(reads);
  }

  /** Returns a wallet's bucket. If there is none, the exception says how to register. */
  public Client client(Address wallet) {
    return findClient(wallet).orElseThrow(() -> notRegistered(wallet));
  }

  public Optional<Client> findClient(Address wallet) {
    var accounts =
        reads.accounts(
            List.of(deployment.config(), deployment.bucket(wallet), ClusterClock.ADDRESS));
    GlobalConfig config = parseConfig(accounts.get(0)).orElseThrow(this::notInitialized);
    return ownedByProgram(accounts.get(1))
        .map(
            account ->
                new Client(
                    ClientBucket.read(account), config, ClusterClock.timeIn(accounts.get(2))));
  }

  /** Returns the buckets of those wallets that have one, without using getProgramAccounts. */
  public Map<Address, ClientBucket> buckets(List<Address> wallets) {
    var buckets = new HashMap<Address, ClientBucket>();
    for (Optional<Account> account :
        reads.accounts(wallets.stream().map(deployment::bucket).toList())) {
      ownedByProgram(account)
          .map(ClientBucket::read)
          .ifPresent(bucket -> buckets.put(bucket.wallet(), bucket));
    }
    return buckets;
  }

  /** Returns the transaction that registers a client, or empty if it is already registered. */
  public Optional<Draft> planRegistration(Signer client, Signer feePayer) {
    return findClient(client.address()).isPresent()
        ? Optional.empty()
        : Optional.of(Draft.of(feePayer, deployment.register(client.address())).signedBy(client));
  }

  /**
   * Returns the lamports that registering a wallet costs: a bucket's rent, less what anyone has
   * already sent to its address.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public long registrationRent(Address wallet) {
    return Math.max(0, reads.rent(ClientBucket.SIZE) - reads.balance(deployment.bucket(wallet)));
  }

  /**
   * Returns a registration whose fee payer first sends the rent to the bucket's address. The
   * program takes from the client only what that address lacks, so the client needs no SOL.
   *
   * @hidden
   */
  @ApiStatus.Internal
  public Draft sponsoredRegistration(Signer client, Signer sponsor, long rent) {
    Address bucket = deployment.bucket(client.address());
    return Draft.of(
            sponsor,
            NativeInstructions.transfer(sponsor.address(), bucket, rent),
            deployment.register(client.address()))
        .signedBy(client);
  }

  /** Builds the transaction for one request, to pass to {@link #consume} or {@link #simulate}. */
  public Draft request(Signer client, Signer feePayer) {
    return Draft.of(feePayer, deployment.consume(client.address())).signedBy(client);
  }

  /** Consumes one request. A denial is returned as a decision, not thrown. */
  public Decision consume(Draft request) {
    if (sender.rpc().needsOperation()) {
      return sender.rpc().inOneOperation(() -> consume(request));
    }
    long start = System.nanoTime();
    try {
      Receipt receipt = sender.send(request);
      return allowed(receipt.signature(), receipt.execution(), receipt.latency());
    } catch (RejectedException e) {
      return denied(request, e, start);
    }
  }

  /** Returns the decision that {@link #consume} would return now, without consuming anything. */
  public Decision simulate(Draft request) {
    long start = System.nanoTime();
    try {
      Execution execution = sender.simulate(request);
      return allowed(null, execution, Duration.ofNanos(System.nanoTime() - start));
    } catch (RejectedException e) {
      return denied(request, e, start);
    }
  }

  private Decision allowed(@Nullable Signature signature, Execution run, Duration latency) {
    return new Decision.Allowed(signature, run.fee(), run.unitsOf(deployment.program()), latency);
  }

  private Decision denied(Draft request, RejectedException rejection, long start) {
    Optional<Denial> denial = Denial.of(rejection);
    if (denial.isEmpty()) {
      Address wallet = request.instructions().get(0).account(2);
      throw findClient(wallet).isEmpty() && rejection.number().isPresent()
          ? notRegistered(wallet)
          : rejection;
    }
    return new Decision.Denied(
        denial.get(), rejection.landed().orElse(null), Duration.ofNanos(System.nanoTime() - start));
  }

  private Optional<GlobalConfig> parseConfig(Optional<Account> account) {
    Optional<GlobalConfig> config = ownedByProgram(account).map(GlobalConfig::read);
    if (config.isEmpty()
        && reads.head(deployment.program(), 0).filter(Account::executable).isEmpty()) {
      throw ChainException.failed(
          "not_deployed",
          "There is no program at "
              + deployment.program()
              + " on "
              + sender.rpc().cluster()
              + ". Check --program-id and --url, or run `program deploy`.");
    }
    return config;
  }

  /** Anyone can send lamports to an address, so an account counts only if the program owns it. */
  private Optional<Account> ownedByProgram(Optional<Account> account) {
    return account.filter(found -> found.owner().equals(deployment.program()));
  }

  private ChainException notInitialized() {
    return ChainException.failed(
        "not_initialized",
        "The program " + deployment.program() + " has no GlobalConfig yet. Run `chain init`.");
  }

  private static ChainException notRegistered(Address wallet) {
    return ChainException.failed(
        "not_registered",
        wallet + " is not registered. Its owner can register it with `client register`.");
  }
}
