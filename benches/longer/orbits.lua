local sqrt, abs = math.sqrt, math.abs

local function Body(x, y, z, mass)
  return {x = x, y = y, z = z, mass = mass, vx = -y * 0.1, vy = x * 0.1, vz = 0.0}
end

local function pull(a, b, dt)
  local dx = a.x - b.x
  local dy = a.y - b.y
  local dz = a.z - b.z
  local squared = dx * dx + dy * dy + dz * dz + 0.01
  local strength = dt / (squared * sqrt(squared))
  a.vx = a.vx - dx * b.mass * strength
  a.vy = a.vy - dy * b.mass * strength
  a.vz = a.vz - dz * b.mass * strength
  b.vx = b.vx + dx * a.mass * strength
  b.vy = b.vy + dy * a.mass * strength
  b.vz = b.vz + dz * a.mass * strength
end

local function move(body, dt)
  body.x = body.x + body.vx * dt
  body.y = body.y + body.vy * dt
  body.z = body.z + body.vz * dt
  if abs(body.x) > 20 then body.vx = -body.vx end
  if abs(body.y) > 20 then body.vy = -body.vy end
  if abs(body.z) > 20 then body.vz = -body.vz end
end

local function advance(bodies, dt)
  local n = #bodies
  for i = 1, n do
    for j = i + 1, n do
      pull(bodies[i], bodies[j], dt)
    end
  end
  for i = 1, n do
    move(bodies[i], dt)
  end
end

local function kinetic_energy(bodies)
  local energy = 0.0
  for _, b in ipairs(bodies) do
    energy = energy + 0.5 * b.mass * (b.vx * b.vx + b.vy * b.vy + b.vz * b.vz)
  end
  return energy
end

local function main()
  local bodies = {}
  for i = 0, 7 do
    bodies[i + 1] = Body(i * 1.5 - 5, i * i % 7 - 3.0, i % 3 * 0.5, 1 + i * 0.25)
  end
  local total = 0.0
  for _ = 1, 30000 do
    advance(bodies, 0.001)
    total = total + kinetic_energy(bodies)
  end
  print(math.floor(total))
end
main()
