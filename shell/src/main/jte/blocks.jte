@param java.util.List<ReportBlock> blocks
@for(ReportBlock block : blocks)
  @if(block instanceof ReportBlock.Heading heading)
    <h2>${heading.title()}</h2>
  @elseif(block instanceof ReportBlock.Paragraph paragraph)
    <p>${paragraph.text()}</p>
  @elseif(block instanceof ReportBlock.Subject subject)
    <p class="subject">@template.inline(subject.parts())</p>
  @elseif(block instanceof ReportBlock.Verdict verdict)
    <p class="verdict">${verdict.text()}</p>
  @elseif(block instanceof ReportBlock.Warning warning)
    <p class="warning"><strong>Warning:</strong> ${warning.untrusted().visible()}</p>
  @elseif(block instanceof ReportTable table)
    @template.table(table)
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
