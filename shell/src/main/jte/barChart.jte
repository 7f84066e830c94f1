@import static dev.ratectl.shell.report.HtmlReport.percentOfWidth
@param BarChart chart
!{int rowHeight = 44;}
<svg width="100%" height="${rowHeight * chart.bars().size()}" role="img" aria-label="${chart.caption()}">
  @for(int i = 0; i < chart.bars().size(); i++)
    !{BarChart.Bar bar = chart.bars().get(i);}
    !{String plane = bar.onChain() ? "solana" : "web2";}
    !{String end = percentOfWidth(chart.fraction(bar.value()));}
    <g transform="translate(0 ${rowHeight * i})">
      @template.chartRowHeading(15, bar.label(), bar.figure())
      <rect class="${plane}" y="22" width="${end}" height="14"></rect>
      @if(bar.paleValue() > 0)
        <rect class="${plane} pale" x="${end}" y="22" width="${percentOfWidth(chart.fraction(bar.paleValue()))}" height="14"></rect>
      @endif
      @if(chart.limit() > 0)
        !{String x = percentOfWidth(chart.fraction(chart.limit()));}
        <line class="limit" x1="${x}" y1="19" x2="${x}" y2="39"></line>
      @endif
    </g>
  @endfor
</svg>
