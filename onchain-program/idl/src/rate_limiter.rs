use crate::spec::{Meta, account, errors, instruction, program, structure};
use ratectl_interface::rate_limiter::{ClientBucket, Error, GlobalConfig};
use serde_json::{Value, json};

pub fn idl() -> Value {
    let accounts = json!([
        account::<GlobalConfig>("GlobalConfig"),
        account::<ClientBucket>("ClientBucket"),
    ]);
    let instructions = classic()
        .into_iter()
        .chain(repeatable().map(returning_changed))
        .collect();
    let errors = errors(Error::ALL, |error| error as u32);
    program("rate_limiter", instructions, accounts, errors, types())
}

fn classic() -> [Value; 7] {
    let limits = json!({ "config": { "defined": { "name": "RateLimitConfig" } } });
    let by_admin = [config().writable(), signer("admin"), admin_log()];
    let on_client = [
        config(),
        bucket("client_wallet"),
        signer("admin"),
        Meta::new("client_wallet"),
        admin_log(),
    ];
    [
        instruction(
            "initialize",
            "Creates the GlobalConfig, with the signer as its admin.",
            &[
                config().writable(),
                signer("admin").writable(),
                Meta::system_program(),
                admin_log(),
            ],
            limits.clone(),
        ),
        instruction(
            "register_client",
            "Creates the signer's ClientBucket.",
            &[
                config(),
                bucket("client"),
                signer("client").writable(),
                Meta::system_program(),
            ],
            json!({}),
        ),
        instruction(
            "consume_request",
            "Spends one of the signer's requests.",
            &[config(), bucket("client"), signer("client")],
            json!({}),
        ),
        instruction(
            "reset_client",
            "Gives a client a fresh window, and unblocks it.",
            &on_client,
            json!({}),
        ),
        instruction(
            "update_config",
            "Replaces all three limits. Prefer set_limits.",
            &by_admin,
            limits,
        ),
        instruction(
            "toggle_pause",
            "Flips the pause. Prefer set_paused.",
            &by_admin,
            json!({}),
        ),
        instruction(
            "block_client",
            "Blocks a registered client. Prefer set_blocked.",
            &on_client,
            json!({}),
        ),
    ]
}

fn repeatable() -> [Value; 7] {
    let by = |role| [config().writable(), signer(role), admin_log()];
    [
        instruction(
            "set_paused",
            "Pauses or resumes. The guardian may only pause.",
            &by("authority"),
            json!({ "paused": "bool" }),
        ),
        instruction(
            "set_blocked",
            "Blocks or unblocks a wallet. The guardian may only block.",
            &[
                config(),
                bucket("client_wallet"),
                signer("authority"),
                Meta::new("client_wallet"),
                signer("payer").writable(),
                Meta::system_program(),
                admin_log(),
            ],
            json!({ "blocked": "bool" }),
        ),
        instruction(
            "set_limits",
            "Changes only what is given. Mode 0 is a fixed window, 1 a token bucket.",
            &by("admin"),
            json!({
                "max_requests": { "option": "u64" },
                "window_seconds": { "option": "i64" },
                "burst_limit": { "option": "u64" },
                "mode": { "option": "u8" },
            }),
        ),
        instruction(
            "set_guardian",
            "Names the guardian. All zeros is nobody.",
            &by("admin"),
            json!({ "guardian": "pubkey" }),
        ),
        instruction(
            "propose_admin",
            "Offers the admin role. All zeros withdraws the offer.",
            &by("admin"),
            json!({ "new_admin": "pubkey" }),
        ),
        instruction(
            "accept_admin",
            "Takes the admin role on offer.",
            &by("new_admin"),
            json!({}),
        ),
        instruction(
            "reclaim_admin",
            "Makes the upgrade authority the admin, and clears the other roles.",
            &[
                config().writable(),
                signer("upgrade_authority"),
                Meta::new("program_data"),
                admin_log(),
            ],
            json!({}),
        ),
    ]
}

fn types() -> Value {
    json!([
        structure(
            "GlobalConfig",
            json!({
                "admin": "pubkey",
                "max_requests": "u64",
                "window_seconds": "i64",
                "burst_limit": "u64",
                "is_paused": "bool",
                "bump": "u8",
                "mode": "u8",
                "guardian": "pubkey",
                "pending_admin": "pubkey",
            })
        ),
        structure(
            "ClientBucket",
            json!({
                "owner": "pubkey",
                "request_count": "u64",
                "window_start": "i64",
                "total_requests": "u64",
                "is_blocked": "bool",
                "bump": "u8",
            })
        ),
        structure(
            "RateLimitConfig",
            json!({ "max_requests": "u64", "window_seconds": "i64", "burst_limit": "u64" })
        ),
    ])
}

fn returning_changed(mut instruction: Value) -> Value {
    instruction["returns"] = json!("bool");
    instruction
}

fn config() -> Meta {
    Meta::new("global_config").pda(GlobalConfig::SEED, None)
}

/// The program ignores this account, but nodes index it, and `chain history` reads that index.
/// It comes last, so that every account of an earlier IDL keeps its place.
fn admin_log() -> Meta {
    Meta::new("admin_log").optional().pda(b"admin-log", None)
}

fn bucket(wallet: &str) -> Meta {
    Meta::new("client_bucket")
        .writable()
        .pda(ClientBucket::SEED, Some(wallet))
}

fn signer(name: &str) -> Meta {
    Meta::new(name).signer()
}
