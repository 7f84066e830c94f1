@import static dev.ratectl.shell.comparison.report.HtmlReport.percentOfWidth
@import static dev.ratectl.shell.comparison.report.HtmlReport.pixels
@param DecisionChart chart
!{int gap = 26;}
!{int columns = chart.columns().size();}
!{double scale = chart.pixelsPerRequest();}
<%-- A column fills 85% of its slot. The rest separates it from the next one. --%>
!{String width = percentOfWidth(0.85 / columns);}
!{int baseline = 0;}
<svg width="100%" height="${chart.contenders().size() * (chart.stripHeight() + gap) + gap}" role="img" aria-label="${chart.caption()}">
  @for(var contender : chart.contenders())
    @template.chartRowHeading(baseline + 19, contender.title(), ReportFormat.number(chart.totalDenied(contender)) + " denied")
    !{baseline += gap + chart.stripHeight();}
    @for(int i = 0; i < columns; i++)
      !{String x = percentOfWidth((double) i / columns);}
      !{double all = scale * chart.columns().get(i).requests();}
      !{double denied = scale * chart.columns().get(i).deniedBy(contender);}
      @if(all > denied)
        <rect class="allowed" x="${x}" y="${pixels(baseline - all)}" width="${width}" height="${pixels(all - denied)}"></rect>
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
