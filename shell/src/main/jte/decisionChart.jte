@import static dev.ratectl.shell.report.HtmlReport.percentOfWidth
@import static dev.ratectl.shell.report.HtmlReport.pixels
@param DecisionChart chart
!{int gap = 38;}
!{long busiest = chart.busiest();}
!{int baseline = 0;}
<svg width="100%" height="${chart.strips().size() * (chart.stripHeight() + gap) + 24}" role="img" aria-label="${chart.caption()}">
  @for(DecisionChart.Strip strip : chart.strips())
    @template.chartRowHeading(baseline + gap - 7, strip.label(), strip.figure())
    !{baseline += gap + chart.stripHeight();}
    !{int columns = strip.columns().size();}
    <%-- A column fills 85% of its slot. The rest separates it from the next one. --%>
    !{String width = percentOfWidth(0.85 / columns);}
    @for(int i = 0; i < columns; i++)
      !{String x = percentOfWidth((double) i / columns);}
      !{double allowed = chart.pixels(strip.columns().get(i).allowed(), busiest);}
      !{double denied = chart.pixels(strip.columns().get(i).denied(), busiest);}
      @if(allowed > 0)
        <rect class="allowed" x="${x}" y="${pixels(baseline - denied - allowed)}" width="${width}" height="${pixels(allowed)}"></rect>
      @endif
      @if(denied > 0)
        <rect class="denied" x="${x}" y="${pixels(baseline - denied)}" width="${width}" height="${pixels(denied)}"></rect>
      @endif
    @endfor
    <line class="rule" x1="0" y1="${baseline}" x2="100%" y2="${baseline}"></line>
  @endfor
  <text class="tick" x="0" y="${baseline + 17}">${chart.from()}</text>
  <text class="tick" x="100%" y="${baseline + 17}" text-anchor="end">${chart.to()}</text>
</svg>
