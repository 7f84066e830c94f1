//! The parts of an IDL, in version 0.1.0 of Anchor's format.

use ratectl_interface::anchor::{Account, instruction_discriminator};
use serde_json::{Value, json};
use std::fmt::Debug;

/// An account that an instruction takes.
#[derive(Clone)]
pub struct Meta(Value);

impl Meta {
    pub fn new(name: &str) -> Self {
        Self(json!({ "name": name }))
    }

    pub fn system_program() -> Self {
        Self::new("system_program").with("address", json!("11111111111111111111111111111111"))
    }

    pub fn writable(self) -> Self {
        self.with("writable", json!(true))
    }

    pub fn signer(self) -> Self {
        self.with("signer", json!(true))
    }

    pub fn optional(self) -> Self {
        self.with("optional", json!(true))
    }

    /// `key` names the account whose address follows the prefix.
    pub fn pda(self, prefix: &[u8], key: Option<&str>) -> Self {
        let mut seeds = vec![json!({ "kind": "const", "value": prefix })];
        seeds.extend(key.map(|path| json!({ "kind": "account", "path": path })));
        self.with("pda", json!({ "seeds": seeds }))
    }

    fn with(mut self, field: &str, value: Value) -> Self {
        self.0[field] = value;
        self
    }
}

/// The address is left empty, since an image runs at any: a client fills in its own.
pub fn program(
    name: &str,
    instructions: Value,
    accounts: Value,
    errors: Value,
    types: Value,
) -> Value {
    json!({
        "address": "",
        "metadata": { "name": name, "version": env!("CARGO_PKG_VERSION"), "spec": "0.1.0" },
        "instructions": instructions,
        "accounts": accounts,
        "errors": errors,
        "types": types,
    })
}

/// `args` maps each name to its type, in order.
pub fn instruction(name: &str, docs: &str, accounts: &[Meta], args: Value) -> Value {
    json!({
        "name": name,
        "docs": [docs],
        "discriminator": instruction_discriminator(name).to_le_bytes(),
        "accounts": accounts.iter().map(|meta| &meta.0).collect::<Vec<_>>(),
        "args": fields(&args),
    })
}

pub fn account<T: Account>(name: &str) -> Value {
    json!({ "name": name, "discriminator": T::DISCRIMINATOR.to_le_bytes() })
}

pub fn structure(name: &str, members: Value) -> Value {
    json!({ "name": name, "type": { "kind": "struct", "fields": fields(&members) } })
}

pub fn errors<E: Copy + Debug>(all: &[(E, &str)], number: fn(E) -> u32) -> Value {
    all.iter()
        .map(|&(error, text)| json!({ "code": number(error), "name": format!("{error:?}"), "msg": text }))
        .collect()
}

fn fields(types: &Value) -> Value {
    let types = types.as_object().expect("a map from name to type");
    types
        .iter()
        .map(|(name, kind)| json!({ "name": name, "type": kind }))
        .collect()
}
