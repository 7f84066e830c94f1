@param ComparisonResult result
!{ReportSummary summary = new ReportSummary(result);}
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${ReportSummary.TITLE}</title>
@template.styles()
</head>
<body>
<header>
  <h1>${ReportSummary.TITLE}</h1>
  <p class="subject">@template.inline(summary.subject())</p>
  <p class="verdict">${summary.verdict()}</p>
  @template.table(summary.choiceTable(), "choice")
</header>
<main>
  @for(ReportBlock block : ReportBody.of(result, 0))
    @if(block instanceof ReportBlock.Heading heading)
      <h2>${heading.title()}</h2>
    @elseif(block instanceof ReportBlock.Paragraph paragraph)
      <p>${paragraph.text()}</p>
    @elseif(block instanceof ReportTable table)
      @template.table(table, table.isProse() ? "prose" : "figures")
    @elseif(block instanceof ReportBlock.Chart chart)
      <figure>
        @if(chart instanceof LatencyChart latencies)
          @template.latencyChart(latencies)
        @elseif(chart instanceof BarChart bars)
          @template.barChart(bars)
        @elseif(chart instanceof DecisionChart decisions)
          @template.decisionChart(decisions)
        @endif
        <figcaption>${chart.caption()}</figcaption>
      </figure>
    @endif
  @endfor
</main>
</body>
</html>
