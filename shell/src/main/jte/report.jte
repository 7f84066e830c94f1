@param ReportDocument report
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${report.title()}</title>
@template.styles()
</head>
<body>
<header>
  <h1>${report.title()}</h1>
  @template.blocks(report.summary())
</header>
<main>
  @template.blocks(report.body())
</main>
</body>
</html>
