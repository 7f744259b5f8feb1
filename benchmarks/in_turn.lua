-- For wrk: sends the requests of a file in turn, and then again. A zero byte ends each.
local requests, sent = {}, 0

function init(arguments)
  for each in io.open(arguments[1], "rb"):read("*a"):gmatch("([^%z]+)%z") do
    requests[#requests + 1] = each
  end
end

function request()
  sent = sent + 1
  return requests[(sent - 1) % #requests + 1]
end
