use crate::spec::{Meta, account, errors, instruction, program, structure};
use ratectl_interface::owner_limiter::{Error, RateLimitAccount};
use serde_json::{Value, json};

pub fn idl() -> Value {
    let limiter = || {
        Meta::new("rate_limit_account")
            .writable()
            .pda(RateLimitAccount::SEED, Some("owner"))
    };
    let instructions = [
        instruction(
            "initialize_limiter",
            "Sets up a wallet's limiter. The owner need not sign.",
            &[
                Meta::new("payer").signer().writable(),
                Meta::new("owner"),
                limiter(),
                Meta::system_program(),
            ],
            json!({ "limit": "u64", "window_duration": "i64" }),
        ),
        instruction(
            "check_request",
            "Spends one of the owner's requests.",
            &[Meta::new("owner").signer(), limiter()],
            json!({}),
        ),
        instruction(
            "decline_limiter",
            "Closes a limiter that never allowed a request.",
            &[Meta::new("owner").signer().writable(), limiter()],
            json!({}),
        ),
    ];
    let fields = json!({
        "owner": "pubkey",
        "request_count": "u64",
        "window_start": "i64",
        "limit": "u64",
        "window_duration": "i64",
    });
    program(
        "owner_limiter",
        json!(instructions),
        json!([account::<RateLimitAccount>("RateLimitAccount")]),
        errors(Error::ALL, |error| error as u32),
        json!([structure("RateLimitAccount", fields)]),
    )
}
