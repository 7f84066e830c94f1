-- Where layers are in several slots, a charge may be refunded for a short time. Its counter then
-- has the times of the first and the latest such charge. They are stored after the counter's own
-- data, so a reset, an eviction or a new window removes them with the charges.
-- Version 1.0.0 does not read that far, and drops them when it spends.
local REFUND_PERIOD = 1000

-- Returns the two times that are stored at the position, or nothing if their period is over.
local function read_refunds(stored, position)
  local first, latest = struct.unpack('>I6I6', stored, position)
  if now < latest + REFUND_PERIOD then
    return first, latest
  end
end

-- Appends the times to a counter's data. The mode 'r' adds the current charge to them.
local function with_refunds(data, first, latest, mode)
  if mode == 'r' then
    first, latest = first or now, math.max(now, latest or now)
  end
  return first and data .. struct.pack('>I6I6', first, latest) or data
end
