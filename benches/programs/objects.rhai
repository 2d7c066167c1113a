fn point(x, y) { #{x: x, y: y} }

fn add(a, b) { point((a.x + b.x) % 1000, (a.y + b.y) % 1001) }

let position = point(0, 0);
let sum = 0;
for i in 0..1000000 {
    position = add(position, point(i, 3));
    sum += position.x - position.y;
}
print(sum);
