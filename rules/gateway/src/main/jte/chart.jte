@param TrafficChart chart
<figure class="chart">
  <div class="up" aria-hidden="true">@for(String label : chart.countLabels())<span>${label}</span>@endfor</div>
  <svg viewBox="0 0 ${chart.width()} ${TrafficChart.HEIGHT}" preserveAspectRatio="none" shape-rendering="crispEdges" role="img"
       aria-label="Requests over time: ${PageFormat.number(chart.allowed())} allowed and ${PageFormat.number(chart.denied())} denied">
    @for(int y = 0; y <= TrafficChart.HEIGHT; y += TrafficChart.HEIGHT / 2)
      <line x1="0" x2="${chart.width()}" y1="${y}" y2="${y}"></line>
    @endfor
    @for(int i = 0; i < chart.bars().size(); i++)
      !{TrafficChart.Bar bar = chart.bars().get(i);}
      !{int allowed = chart.barHeight(bar.allowed());}
      !{int denied = chart.barHeight(bar.denied());}
      <g transform="translate(${i * TrafficChart.SLOT_WIDTH})">
        <title>${PageFormat.time(bar.start())}: ${PageFormat.number(bar.allowed())} allowed, ${PageFormat.number(bar.denied())} denied</title>
        <rect class="slot" width="${TrafficChart.SLOT_WIDTH}" height="${TrafficChart.HEIGHT}"></rect>
        <rect class="allowed" x="1" width="${TrafficChart.SLOT_WIDTH - 2}" y="${TrafficChart.HEIGHT - allowed}" height="${allowed}"></rect>
        <rect class="denied" x="1" width="${TrafficChart.SLOT_WIDTH - 2}" y="${TrafficChart.HEIGHT - allowed - denied}" height="${denied}"></rect>
      </g>
    @endfor
  </svg>
  <div class="along" aria-hidden="true">@for(String label : chart.timeLabels())<span>${label}</span>@endfor</div>
</figure>
