-- A wrk script that cycles through the callers. Its arguments are the number of callers, and a
-- JSON body with %s for the address. It prints one line of totals at the end.
local requests, turn = {}, 0

function init(args)
  local headers = { ['Content-Type'] = 'application/json' }
  for i = 0, tonumber(args[1]) - 1 do
    local address = string.format('10.0.%d.%d', math.floor(i / 256), i % 256)
    requests[i + 1] = wrk.format('POST', nil, headers, string.format(args[2], address))
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end

function done(summary)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status
  io.write(string.format('totals %d %d %d\n', summary.requests, summary.duration, failed))
end
