package dev.ratectl.shell.commands.operations.status;

import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signer;
import dev.ratectl.chain.limiter.GlobalConfig;
import dev.ratectl.chain.loader.DeployedProgram;
import dev.ratectl.chain.rpc.Cluster;
import dev.ratectl.chain.rpc.Commitment;
import dev.ratectl.chain.rpc.Endpoint;
import dev.ratectl.chain.rpc.Json;
import dev.ratectl.chain.rpc.Pacing;
import dev.ratectl.chain.rpc.Rpc;
import dev.ratectl.chain.send.Lamports;
import dev.ratectl.shell.commands.chain.support.ChainConnection;
import dev.ratectl.shell.commands.operations.status.SpareNodeCheck.WorkingNode;
import dev.ratectl.shell.framework.settings.ResolvedTarget;
import dev.ratectl.shell.framework.settings.Setting;
import dev.ratectl.shell.framework.spec.FallibleTask;
import dev.ratectl.shell.framework.spec.Invocation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The checks that {@code doctor} runs on the chain plane. A check that depends on a failed one is
 * skipped.
 */
final class ChainHealthChecks {
  private record NodeStatus(Cluster cluster, long slot, Optional<String> identity) {}

  /** A blockhash is valid for this many slots, so a node that lags further returns expired ones. */
  private static final long MAX_SLOT_LAG = 150;

  /** A fee payer must stay rent-exempt after the fee. */
  private static final long MIN_BALANCE = Lamports.parseSol("0.001");

  private static final long LOW_BALANCE = Lamports.parseSol("0.02");

  private static final Duration IDENTITY_TIMEOUT = Duration.ofSeconds(3);

  private final Invocation call;
  private final ResolvedTarget target;
  private final ChainConnection chain;
  private final List<DoctorFinding> findings = new ArrayList<>();
  private @Nullable Boolean paused;

  private ChainHealthChecks(Invocation call) {
    this.call = call;
    this.target = ResolvedTarget.of(call);
    this.chain = ChainConnection.of(call);
  }

  static PlaneFindings run(Invocation call) {
    return new ChainHealthChecks(call).runAll();
  }

  private PlaneFindings runAll() {
    List<FallibleTask<NodeStatus>> probes = new ArrayList<>();
    List<Endpoint> nodes = runCheck("node", target::endpoints).orElse(List.of());
    nodes.forEach(node -> probes.add(FallibleTask.start(() -> probe(node, nodes.size() > 1))));
    Optional<Signer> signer = runCheck("key", chain::signer);
    Optional<Signer> payer = signer.flatMap(key -> runCheck("balance", chain::feePayer));
    Optional<ChainPauseTrial> trial = Optional.empty();
    if (!nodes.isEmpty() && FallibleTask.run(() -> chain.rpc().cluster()).value().isPresent()) {
      if (payer.isPresent() && ChainStatusSnapshot.isConfigured(call)) {
        trial = Optional.of(new ChainPauseTrial(chain, signer.orElseThrow(), payer.get()));
      }
      Optional<DeployedProgram> program = checkProgram();
      Optional<GlobalConfig> config =
          program.flatMap(found -> runCheck("config", chain.limiter()::config));
      program.ifPresent(this::checkImage);
      config.ifPresent(found -> checkUpgradeAuthority(program.orElseThrow(), found));
      signer.ifPresent(key -> config.ifPresent(found -> checkRole(key, found)));
      payer.flatMap(key -> runCheck("balance", () -> checkBalance(key))).ifPresent(findings::add);
      config.ifPresent(found -> findings.add(checkGuardian(found.guardian())));
      config.ifPresent(this::checkPause);
    }
    findings.addAll(0, checkNodes(nodes, probes));
    return trial.map(started -> started.conclude(findings, paused)).orElseGet(this::withoutTrial);
  }

  private PlaneFindings withoutTrial() {
    List<String> failed = DoctorFinding.failedChecks(findings);
    return new PlaneFindings(
        findings,
        failed.isEmpty()
            ? PauseReadiness.no(null, "No, because no rate-limiter program is configured.")
            : PauseReadiness.no(paused, failed));
  }

  private Optional<DeployedProgram> checkProgram() {
    if (ChainStatusSnapshot.isConfigured(call)) {
      return runCheck("program", () -> DeployedProgram.require(chain.rpc(), chain.programId()));
    }
    String none =
        "No rate-limiter program is configured, so there is nothing to pause. Run"
            + " `program deploy`, or give --program-id.";
    findings.add(
        target.isExplicit(Setting.LIMITER_PROGRAM_ID)
            ? DoctorFinding.warn("program", none)
            : DoctorFinding.fail("program", none));
    return Optional.empty();
  }

  private NodeStatus probe(Endpoint node, boolean identify) {
    Rpc rpc = new Rpc(List.of(node), null, Commitment.CONFIRMED, call.timeout(), Pacing.DEFAULT);
    Cluster cluster = rpc.cluster();
    long slot = rpc.nodes().call("getSlot", List.of(), Json::number);
    return new NodeStatus(cluster, slot, identify ? identityOf(rpc) : Optional.empty());
  }

  /** Some providers refuse this method, which says nothing against their node. */
  private static Optional<String> identityOf(Rpc rpc) {
    rpc.allow(Collections.min(List.of(rpc.timeLeft(), IDENTITY_TIMEOUT)));
    return FallibleTask.run(
            () -> rpc.nodes().call("getIdentity", List.of(), json -> json.get("identity").text()))
        .value();
  }

  /** An unreachable node is only a warning as long as another node answers. */
  private List<DoctorFinding> checkNodes(
      List<Endpoint> nodes, List<FallibleTask<NodeStatus>> probes) {
    List<NodeStatus> statuses = probes.stream().flatMap(probe -> probe.value().stream()).toList();
    Optional<Cluster> expected =
        target
            .genesisHash()
            .map(Cluster::new)
            .or(() -> statuses.stream().map(NodeStatus::cluster).findFirst());
    long highestSlot =
        statuses.stream()
            .filter(status -> expected.orElseThrow().equals(status.cluster()))
            .mapToLong(NodeStatus::slot)
            .max()
            .orElse(0);
    List<DoctorFinding> found = new ArrayList<>();
    List<WorkingNode> working = new ArrayList<>();
    for (int i = 0; i < nodes.size(); i++) {
      Endpoint node = nodes.get(i);
      NodeStatus status = probes.get(i).value().orElse(null);
      if (status == null) {
        String cause =
            ResolvedTarget.addSandboxHint(call, probes.get(i).failure().orElseThrow()).message();
        found.add(
            statuses.isEmpty()
                ? DoctorFinding.fail("node", cause)
                : DoctorFinding.warn("node", cause));
      } else if (!status.cluster().equals(expected.orElseThrow())) {
        String mismatch = node + " serves " + status.cluster() + ", not " + expected.get();
        found.add(
            DoctorFinding.fail(
                "genesis hash", mismatch + ". Correct --url, or use another profile."));
      } else if (highestSlot - status.slot() > MAX_SLOT_LAG) {
        String lag = node + " is " + (highestSlot - status.slot()) + " slots behind the others.";
        found.add(
            DoctorFinding.warn("node", lag + " If it does not catch up, replace it in --url."));
      } else {
        found.add(DoctorFinding.ok("node", node + " is at slot " + status.slot() + "."));
        working.add(new WorkingNode(node, status.identity()));
      }
    }
    if (!working.isEmpty()) {
      found.add(SpareNodeCheck.run(nodes.size(), working));
    }
    if (!statuses.isEmpty()
        && statuses.stream()
            .map(NodeStatus::cluster)
            .distinct()
            .toList()
            .equals(expected.stream().toList())) {
      Cluster cluster = expected.orElseThrow();
      String remembered = target.genesisHash().isPresent() ? ", as recorded in the profile." : ".";
      found.add(
          DoctorFinding.ok(
              "genesis hash", cluster.name().orElse(cluster.genesisHash()) + remembered));
    }
    return found;
  }

  private void checkImage(DeployedProgram program) {
    findings.add(
        program.image().sameCodeAs(BundledProgram.RATE_LIMITER.image())
            ? DoctorFinding.ok("program", program.id() + " runs the bundled image.")
            : DoctorFinding.warn(
                "program",
                program.id()
                    + " differs from the bundled image. `program verify` shows both hashes."));
  }

  private void checkUpgradeAuthority(DeployedProgram program, GlobalConfig config) {
    Address authority = program.authority().orElse(null);
    if (config.original()) {
      findings.add(
          DoctorFinding.fail(
              "config",
              "This is the original Anchor program, which ratectl can read but cannot"
                  + " administer. Run `program deploy` for a new address."));
    }
    if (authority == null) {
      findings.add(
          DoctorFinding.ok(
              "upgrade authority",
              "None: the code is final, and nobody can reclaim the admin role."));
    } else if (authority.equals(config.admin())) {
      findings.add(DoctorFinding.ok("upgrade authority", authority + ", the admin."));
    } else {
      findings.add(
          DoctorFinding.warn(
              "upgrade authority",
              authority
                  + " is not the admin, and can override it. Make sure that you control this key,"
                  + " or transfer the authority with `program set-authority`."));
    }
  }

  private void checkRole(Signer signer, GlobalConfig config) {
    Address key = signer.address();
    if (signer instanceof Address) {
      findings.add(
          DoctorFinding.fail(
              "key", key + " is an address, which cannot sign. Give its key with -k."));
    } else if (key.equals(config.admin())) {
      findings.add(DoctorFinding.ok("key", key + " is the admin."));
    } else if (key.equals(config.guardian())) {
      findings.add(
          DoctorFinding.ok(
              "key",
              key + " is the guardian: it can pause and block, but cannot resume or unblock."));
    } else {
      String nextStep =
          key.equals(config.pendingAdmin())
              ? "It is the proposed admin: run `chain admin accept`."
              : "Sign with the admin, " + config.admin() + ", or have it run `chain guardian set`.";
      findings.add(
          DoctorFinding.fail("key", key + " has no role, so it cannot pause. " + nextStep));
    }
  }

  private DoctorFinding checkBalance(Signer feePayer) {
    Address payer = feePayer.address();
    long lamports = chain.rpc().reads().balance(payer);
    String holds = "The fee payer holds " + Lamports.asSol(lamports);
    String fund = " Send SOL to " + payer + ".";
    if (lamports < MIN_BALANCE) {
      return DoctorFinding.fail("balance", holds + ", too little to rely on for a pause." + fund);
    }
    return lamports < LOW_BALANCE
        ? DoctorFinding.warn(
            "balance", holds + ", enough to block only a few unregistered wallets." + fund)
        : DoctorFinding.ok("balance", holds + ".");
  }

  /** Never a failure, because the admin can pause without a guardian. */
  private DoctorFinding checkGuardian(@Nullable Address guardian) {
    if (guardian == null) {
      return DoctorFinding.warn(
          "guardian",
          "There is none, so only the admin's key can pause. `chain guardian set` names a key that"
              + " can only pause and block.");
    }
    FallibleTask<Long> balance = FallibleTask.run(() -> chain.rpc().reads().balance(guardian));
    if (balance.failure().isPresent()) {
      return DoctorFinding.warn(
          "guardian",
          "The balance of " + guardian + " cannot be read. " + balance.failure().get().message());
    }
    long lamports = balance.value().orElseThrow();
    String holds = guardian + " holds " + Lamports.asSol(lamports);
    return lamports < MIN_BALANCE
        ? DoctorFinding.warn(
            "guardian", holds + ", too little to rely on for a pause. Send SOL to it.")
        : DoctorFinding.ok("guardian", holds + ".");
  }

  private void checkPause(GlobalConfig config) {
    paused = config.paused();
    findings.add(
        config.paused()
            ? DoctorFinding.warn(
                "chain state", "The chain plane is paused, and `resume --plane chain` ends that.")
            : DoctorFinding.ok("chain state", "The chain plane is running."));
  }

  private <T> Optional<T> runCheck(String check, Supplier<T> work) {
    FallibleTask<T> attempt = FallibleTask.run(work);
    attempt
        .failure()
        .ifPresent(failure -> findings.add(DoctorFinding.fail(check, failure.message())));
    return attempt.value();
  }
}
