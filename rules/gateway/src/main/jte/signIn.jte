@param String style
@param String error
<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>Sign in · ratectl</title>
  <link rel="icon" href="data:,">
  $unsafe{style}
</head>
<body>
  <main class="sign-in">
    <span class="brand">@template.brand()</span>
    <form class="card padded" method="post" action="/sign-in">
      <h1>Sign in</h1>
      <div class="field">
        <label for="token">Admin token</label>
        <input id="token" name="token" type="password" autocomplete="current-password" required autofocus
               aria-describedby="token-note" aria-invalid="${error.isEmpty() ? null : "true"}">
        @if(error.isEmpty())
          <small id="token-note">From <code>RATECTL_ADMIN_TOKEN</code>, or from the file that <code>ratectl serve</code> reported when it started.</small>
        @else
          <small id="token-note" class="error" role="alert">${error}</small>
        @endif
      </div>
      <div class="field">
        <label for="name">Your name</label>
        <input id="name" name="name" maxlength="60" autocomplete="username" aria-describedby="name-note">
        <small id="name-note">Optional. It is recorded with your changes.</small>
      </div>
      <button class="primary">Sign in</button>
    </form>
  </main>
</body>
</html>
