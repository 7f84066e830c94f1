# yaml-language-server: $schema=../chain.schema.json
#
# The rate-limiter's state, for `chain diff` and `chain sync`. Every key is optional, and one that is
# absent is not managed. `chain export` writes this file with the addresses of your own deployment.
version: 1

# With this key, any other program is refused.
# program_id: PROGRAM

# Each wallet may send 20 requests at once, and 100 per minute after that.
limits: { max_requests: 100, window: 1m, burst: 20, mode: token_bucket }

# The address of a key that can only pause and block, or none.
guardian: none

# These two are checked, and never changed. For a program that is final, the upgrade authority is none.
# admin: ADDRESS
# upgrade_authority: ADDRESS

# A sync blocks these wallets. It unblocks others only with --prune.
blocked:
  - 9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin # Scraped the API.
