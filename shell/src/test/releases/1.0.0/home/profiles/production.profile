version = 1
keypair = env:ADMIN_KEY
program-id = 2mGbCwVcTU7i96qZeX9hQzpmkXtEqaQuJDAPwx8ELSaW
redis = redis://127.0.0.1:1
namespace = shop
protected = true
