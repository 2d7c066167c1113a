from math import floor, sqrt


class Body:
    def __init__(self, x, y, z, mass):
        self.x, self.y, self.z, self.mass = x, y, z, mass
        self.vx, self.vy, self.vz = -y * 0.1, x * 0.1, 0.0


def pull(a, b, dt):
    dx = a.x - b.x
    dy = a.y - b.y
    dz = a.z - b.z
    squared = dx * dx + dy * dy + dz * dz + 0.01
    strength = dt / (squared * sqrt(squared))
    a.vx -= dx * b.mass * strength
    a.vy -= dy * b.mass * strength
    a.vz -= dz * b.mass * strength
    b.vx += dx * a.mass * strength
    b.vy += dy * a.mass * strength
    b.vz += dz * a.mass * strength


def move(body, dt):
    body.x += body.vx * dt
    body.y += body.vy * dt
    body.z += body.vz * dt
    if abs(body.x) > 20:
        body.vx = -body.vx
    if abs(body.y) > 20:
        body.vy = -body.vy
    if abs(body.z) > 20:
        body.vz = -body.vz


def advance(bodies, dt):
    n = len(bodies)
    for i in range(n):
        for j in range(i + 1, n):
            pull(bodies[i], bodies[j], dt)
    for body in bodies:
        move(body, dt)


def kinetic_energy(bodies):
    energy = 0.0
    for b in bodies:
        energy += 0.5 * b.mass * (b.vx * b.vx + b.vy * b.vy + b.vz * b.vz)
    return energy


def main():
    bodies = [Body(i * 1.5 - 5, i * i % 7 - 3.0, i % 3 * 0.5, 1 + i * 0.25) for i in range(8)]
    total = 0.0
    for _ in range(30000):
        advance(bodies, 0.001)
        total += kinetic_energy(bodies)
    print(floor(total))


main()
