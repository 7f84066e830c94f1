package dev.ratectl.shell.status;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.chain.ChainConnection;
import dev.ratectl.shell.command.Attempt;
import dev.ratectl.shell.command.Invocation;
import dev.ratectl.shell.settings.Setting;
import dev.ratectl.shell.settings.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The checks that {@code doctor} runs on the chain plane. A check that depends on a failed one is
 * skipped.
 */
final class ChainChecks {
  private record Answer(Cluster cluster, long slot) {}

  /** A blockhash is valid for this many slots, so a node that lags further returns expired ones. */
  private static final long MOST_LAG = 150;

  /** A fee payer must stay rent-exempt after the fee. */
  private static final long LEAST_BALANCE = Lamports.parseSol("0.001");

  private static final long LOW_BALANCE = Lamports.parseSol("0.02");

  private final Invocation call;
  private final Target target;
  private final ChainConnection chain;
  private final List<Finding> findings = new ArrayList<>();

  private ChainChecks(Invocation call) {
    this.call = call;
    this.target = Target.of(call);
    this.chain = ChainConnection.of(call);
  }

  static List<Finding> run(Invocation call) {
    ChainChecks checks = new ChainChecks(call);
    checks.all();
    return checks.findings;
  }

  private void all() {
    List<Attempt<Answer>> probes = new ArrayList<>();
    List<Endpoint> nodes =
        attempt("node", () -> Endpoint.parseList(target.require(Setting.URL))).orElse(List.of());
    nodes.forEach(node -> probes.add(Attempt.start(() -> probe(node))));
    Optional<Signer> signer = attempt("key", chain::signer);
    if (!nodes.isEmpty() && Attempt.now(() -> chain.rpc().cluster()).value().isPresent()) {
      Optional<DeployedProgram> program = program();
      Optional<GlobalConfig> config =
          program.flatMap(found -> attempt("config", chain.limiter()::config));
      program.ifPresent(this::image);
      config.ifPresent(found -> authority(program.orElseThrow(), found));
      signer.ifPresent(key -> config.ifPresent(found -> role(key, found)));
      signer.flatMap(key -> attempt("balance", this::balance)).ifPresent(findings::add);
    }
    findings.addAll(0, nodes(nodes, probes));
  }

  private Optional<DeployedProgram> program() {
    if (ChainReading.isSet(call)) {
      return attempt("program", () -> DeployedProgram.require(chain.rpc(), chain.programId()));
    }
    String none =
        "No rate-limiter program is configured, so there is nothing to pause. Run"
            + " `program deploy`, or give --program-id.";
    findings.add(
        target.names(Setting.LIMITER_PROGRAM_ID)
            ? Finding.warn("program", none)
            : Finding.fail("program", none));
    return Optional.empty();
  }

  private Answer probe(Endpoint node) {
    Rpc rpc = Rpc.of(node.uri().toString(), call.timeout());
    return new Answer(rpc.cluster(), rpc.call("getSlot", List.of(), Json::number));
  }

  /** An unreachable node is only a warning as long as another node answers. */
  private List<Finding> nodes(List<Endpoint> nodes, List<Attempt<Answer>> probes) {
    List<Answer> answers = probes.stream().flatMap(probe -> probe.value().stream()).toList();
    Optional<Cluster> expected =
        target
            .genesisHash()
            .map(Cluster::new)
            .or(() -> answers.stream().map(Answer::cluster).findFirst());
    long newest =
        answers.stream()
            .filter(answer -> expected.orElseThrow().equals(answer.cluster()))
            .mapToLong(Answer::slot)
            .max()
            .orElse(0);
    List<Finding> found = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      Endpoint node = nodes.get(i);
      Answer answer = probes.get(i).value().orElse(null);
      if (answer == null) {
        String why = Target.explain(call, probes.get(i).failure().orElseThrow()).message();
        found.add(answers.isEmpty() ? Finding.fail("node", why) : Finding.warn("node", why));
      } else if (!answer.cluster().equals(expected.orElseThrow())) {
        String mismatch = node + " serves " + answer.cluster() + ", not " + expected.get();
        found.add(
            Finding.fail("genesis hash", mismatch + ". Correct --url, or use another profile."));
      } else if (newest - answer.slot() > MOST_LAG) {
        String lag = node + " is " + (newest - answer.slot()) + " slots behind the others.";
        found.add(Finding.warn("node", lag + " If it does not catch up, replace it in --url."));
      } else {
        found.add(Finding.ok("node", node + " is at slot " + answer.slot() + "."));
      }
    }
    if (!answers.isEmpty()
        && answers.stream()
            .map(Answer::cluster)
            .distinct()
            .toList()
            .equals(expected.stream().toList())) {
      Cluster cluster = expected.orElseThrow();
      String remembered = target.genesisHash().isPresent() ? ", as recorded in the profile." : ".";
      found.add(
          Finding.ok("genesis hash", cluster.name().orElse(cluster.genesisHash()) + remembered));
    }
    return found;
  }

  private void image(DeployedProgram program) {
    findings.add(
        program.image().sameCodeAs(BundledProgram.RATE_LIMITER.image())
            ? Finding.ok("program", program.id() + " runs the bundled image.")
            : Finding.warn(
                "program",
                program.id()
                    + " differs from the bundled image. `program verify` shows both hashes."));
  }

  private void authority(DeployedProgram program, GlobalConfig config) {
    Address authority = program.authority().orElse(null);
    if (config.original()) {
      findings.add(
          Finding.fail(
              "config",
              "This is the original Anchor program, which ratectl can read but cannot"
                  + " administer. Run `program deploy` for a new address."));
    }
    if (authority == null) {
      findings.add(
          Finding.ok(
              "upgrade authority",
              "None: the code is final, and nobody can reclaim the admin role."));
    } else if (authority.equals(config.admin())) {
      findings.add(Finding.ok("upgrade authority", authority + ", the admin."));
    } else {
      findings.add(
          Finding.warn(
              "upgrade authority",
              authority
                  + " is not the admin, and can override it. Make sure that you control this key,"
                  + " or transfer the authority with `program set-authority`."));
    }
  }

  private void role(Signer signer, GlobalConfig config) {
    Address key = signer.address();
    if (!(signer instanceof Keypair)) {
      findings.add(
          Finding.fail("key", key + " is an address, which cannot sign. Give its key with -k."));
    } else if (key.equals(config.admin())) {
      findings.add(Finding.ok("key", key + " is the admin."));
    } else if (key.equals(config.guardian())) {
      findings.add(
          Finding.ok(
              "key",
              key + " is the guardian: it can pause and block, but cannot resume or unblock."));
    } else {
      String wayOut =
          key.equals(config.pendingAdmin())
              ? "It is the proposed admin: run `chain admin accept`."
              : "Sign with the admin, " + config.admin() + ", or have it run `chain guardian set`.";
      findings.add(Finding.fail("key", key + " has no role, so it cannot pause. " + wayOut));
    }
  }

  private Finding balance() {
    Address payer = chain.feePayer().address();
    long lamports = chain.rpc().reads().balance(payer);
    String holds = "The fee payer holds " + Lamports.asSol(lamports);
    String fund = " Send SOL to " + payer + ".";
    if (lamports < LEAST_BALANCE) {
      return Finding.fail("balance", holds + ", too little for a pause." + fund);
    }
    return lamports < LOW_BALANCE
        ? Finding.warn(
            "balance", holds + ", enough to block only a few unregistered wallets." + fund)
        : Finding.ok("balance", holds + ".");
  }

  private <T> Optional<T> attempt(String check, Supplier<T> work) {
    Attempt<T> attempt = Attempt.now(work);
    attempt.failure().ifPresent(failure -> findings.add(Finding.fail(check, failure.message())));
    return attempt.value();
  }
}
