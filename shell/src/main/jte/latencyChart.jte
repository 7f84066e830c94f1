@import static dev.ratectl.shell.report.HtmlReport.percentOfWidth
@param LatencyChart chart
!{int rowHeight = 44;}
!{int bottom = rowHeight * chart.rows().size();}
!{int decades = chart.decades();}
<svg width="100%" height="${bottom + 22}" role="img" aria-label="${chart.caption()}">
  <%-- A long axis labels every second decade, or the labels would touch on a phone. --%>
  @for(int decade = 0; decade <= decades; decade += decades > 5 ? 2 : 1)
    !{String anchor = decade == 0 ? "start" : decade == decades ? "end" : "middle";}
    !{String label = ReportFormat.millis(Math.pow(10, chart.minExponent() + decade));}
    <text class="tick" x="${percentOfWidth((double) decade / decades)}" y="${bottom + 15}" text-anchor="${anchor}">${label}</text>
  @endfor
  @for(int i = 0; i < chart.rows().size(); i++)
    !{LatencyChart.Row row = chart.rows().get(i);}
    !{String plane = row.onChain() ? "solana" : "web2";}
    !{String p50 = percentOfWidth(chart.position(row.p50()));}
    !{String p99 = percentOfWidth(chart.position(row.p99()));}
    <g transform="translate(0 ${rowHeight * i})">
      @template.chartRowHeading(15, row.label(), ReportFormat.millis(row.p50()))
      <line class="rule" x1="0" y1="29" x2="100%" y2="29"></line>
      @for(int decade = 0; decade <= decades; decade++)
        !{String x = percentOfWidth((double) decade / decades);}
        <line class="rule" x1="${x}" y1="24" x2="${x}" y2="34"></line>
      @endfor
      <line class="tail ${plane}" x1="${p50}" y1="29" x2="${p99}" y2="29"></line>
      <circle class="${plane}" cx="${p50}" cy="29" r="6"></circle>
    </g>
  @endfor
</svg>
