-- Where layers are in several slots, a charge may be refunded for a short time. Its counter then
-- has `refunds`: the times of the first and the latest such charge. They are stored after the
-- counter's own data, so a reset, an eviction or a new window removes them with the charges.
-- Version 1.0.0 does not read that far, and drops them when it spends.
local REFUND_PERIOD = 1000

-- Reads what follows the algorithm's own data, which ends before the position.
local function read_refunds(counter, stored, position)
  local first, latest = struct.unpack('>I6I6', stored, position)
  if now < latest + REFUND_PERIOD then
    counter.refunds = { first = first, latest = latest }
  end
end

local function with_refunds(counter, stored)
  local refunds = counter.refunds
  return refunds and stored .. struct.pack('>I6I6', refunds.first, refunds.latest) or stored
end

-- Refunds a charge to each of the loaded counters. Returns 1, or 0 if it is too late: enforcers
-- have then been told that they may cache the denials that it would undo.
local function refund(counters, count, amount, charged_at)
  if now >= charged_at + REFUND_PERIOD then
    return 0
  end
  for i = 1, count do
    local counter = counters[i]
    if counter.refunds and counter.refunds.first <= charged_at then
      counter.algorithm.refund(counter, amount, charged_at)
    end
  end
  return 1
end
